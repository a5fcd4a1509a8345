import type { Pilot, Rng } from "@is/core";
import { diagonal, normalQuantile, type Vector } from "@is/math";
import { stepCost, type Place } from "./climb.js";
import type { Mode } from "./mode.js";
import type { Modes } from "./modes.js";
import { SEARCH, type Gap } from "./settings.js";

/** A scan's points are spread as a normal this many times wider than the prior. */
const SPREAD = 1.7;
/** A line with fewer points would show nothing. */
const FEWEST_POINTS = 12;
/** Low peaks that are climbed even so, since the other coordinates may lift them. */
const LOW_PEAKS = 4;

interface Peak extends Place {
  /** The distance between the scan's points here. */
  readonly spacing: number;
  /** How high the density may be between them. */
  readonly ceiling: number;
}

function peaksOf(line: readonly Place[], j: number): Peak[] {
  return line.slice(1, -1).flatMap((place, i) => {
    const [before, after] = [line[i], line[i + 2]];
    const falls = [place.height - before.height, place.height - after.height];
    if (!(Math.min(...falls) > 1e-9 * (1 + Math.abs(place.height)))) return [];
    // A parabola rises an eighth of the greater fall, and a sharper peak more.
    const ceiling = place.height + Math.max(...falls) / 3;
    return [{ ...place, spacing: (after.point[j] - before.point[j]) / 2, ceiling }];
  });
}

/** Scans one coordinate through a mode, ever more finely until the peaks stand apart. */
function* scan(rng: Rng, modes: Modes, mode: Mode, j: number, size: number) {
  const { target } = modes;
  // With no prior nothing says how far to look, so the points thin out slowly.
  const reach = Math.max(2, 4 * Math.sqrt(mode.scale[j][j]));
  const position = (p: number): number =>
    target.posterior.hasPrior
      ? SPREAD * normalQuantile(p)
      : mode.point[j] + reach * Math.tan(3.1 * (p - 0.5));
  function* grid(count: number, offset: number): Pilot<Place[]> {
    const points = Array.from({ length: count }, (_, i): Vector =>
      mode.point.with(j, position((i + offset) / count)),
    );
    const heights = yield* target.at(points);
    return points.map((point, i) => ({ point, height: heights[i] }));
  }
  let offset = rng.uniform();
  let line = yield* grid(size, offset);
  for (;;) {
    const peaks = peaksOf(line, j);
    const isResolved = peaks.length * SEARCH.pointsPerPeak <= line.length;
    if (isResolved || line.length > modes.left / (1 + target.dimension))
      return { peaks, isResolved, size: line.length };
    const between = yield* grid(line.length, (offset + 0.5) % 1);
    line = [...line, ...between].sort((a, b) => a.point[j] - b.point[j]);
    offset = (2 * offset) % 1;
  }
}

/** Scans every coordinate through a mode, with `usual` points in all, and climbs from the peaks. */
export function* searchLines(
  rng: Rng,
  modes: Modes,
  mode: Mode,
  usual: number,
): Pilot<Gap | undefined> {
  const { dimension } = modes.target;
  const size = Math.floor(usual / dimension);
  if (size < FEWEST_POINTS) return undefined;
  let gap: Gap | undefined;
  for (let j = 0; j < dimension; j++) {
    if (modes.left < size)
      return { what: "had no evaluations left to scan each parameter", evaluations: 2 * usual };
    const { peaks, isResolved, size: drawn } = yield* scan(rng, modes, mode, j, size);
    if (!isResolved)
      gap = {
        what: "met more peaks than its scan of a parameter could tell apart",
        evaluations: 6 * drawn * dimension,
      };
    for (const [rank, peak] of peaks.sort((a, b) => b.ceiling - a.ceiling).entries()) {
      const isLow = ({ ceiling, spacing }: Peak): boolean =>
        modes.isNegligible(
          ceiling +
            mode.logMass -
            mode.height +
            Math.min(0, Math.log(spacing / Math.sqrt(mode.scale[j][j]))),
        );
      if (isLow(peak) && (dimension === 1 || rank >= LOW_PEAKS || !modes.canClimb)) continue;
      const isOn = ({ point }: Mode): boolean => Math.abs(point[j] - peak.point[j]) < peak.spacing;
      if (dimension === 1 ? modes.all.some(isOn) : isOn(mode)) continue;
      if (!modes.canClimb) {
        const count = peaks.slice(rank).filter((each) => !isLow(each)).length;
        return {
          what: `left ${count} peaks of its scans unclimbed`,
          evaluations: count * dimension * 2 * stepCost(dimension),
        };
      }
      yield* modes.climbFrom(
        peak,
        diagonal(peak.point.map((_, k) => (k === j ? peak.spacing / 2 : 1))),
      );
    }
  }
  return gap;
}
