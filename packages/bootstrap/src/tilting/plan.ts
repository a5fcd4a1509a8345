import { ask, normalQuantile, type Pilot } from "@is/core";
import { sumOf } from "@is/math";
import { expandAbout, type Expansion } from "./expansion.js";
import { POSITIONS, type Tilts, type TiltingFamily } from "./family.js";
import { nearestRoot } from "./root.js";

export interface TiltingOptions {
  readonly level: number;
  readonly samples: number;
  readonly nullValue?: number | undefined;
}

/** −1 tilts the statistic down, toward the lower endpoint, and 1 tilts it up. */
export type Side = -1 | 1;

export interface EndPlan {
  readonly side: Side;
  /** The position at which the search starts. */
  readonly pilot: number;
  /** Null for exponential tilting, which needs none. */
  readonly expansion: Expansion | null;
}

export interface NullPlan {
  readonly value: number;
  /** The tilt that gives the statistic this value. Null if none does. */
  readonly tilt: number | null;
}

export interface TiltingPlan {
  readonly level: number;
  readonly family: TiltingFamily;
  readonly observed: number;
  /** A value this near to the observed one is a tie: they differ only by rounding. */
  readonly tieWidth: number;
  readonly ends: readonly EndPlan[];
  readonly hypothesis: NullPlan | null;
}

/** The position at which the data's signed root likelihood ratio is z. It needs no resamples. */
function pilotPosition(tilts: Tilts, z: number): number {
  const signedRoot = (position: number): number => {
    const logRatio = sumOf(tilts.logRatios(Math.sinh(position)));
    return Math.sign(position) * Math.sqrt(Math.max(0, -2 * logRatio));
  };
  if (tilts.spread === 0) return 0;
  return nearestRoot((position) => signedRoot(position) - z, Math.asinh(z), POSITIONS).at;
}

/** The tilt nearest to 0 at which the statistic reaches `value`, or steps past it. */
function tiltTo(tilts: Tilts, value: number, observed: number, tieWidth: number): number | null {
  if (Math.abs(value - observed) <= tieWidth) return 0;
  if (tilts.spread === 0) return null;
  const side = Math.sign(value - observed);
  const excess = (position: number): number => {
    const gap = tilts.valueAt(Math.sinh(position)) - value;
    if (tilts.statistic.isSmooth) return gap / tilts.spread;
    return Math.sign(gap + side * tieWidth);
  };
  const { at, found } = nearestRoot(excess, 0, POSITIONS);
  return found ? Math.sinh(at) : null;
}

export function* planTilting(
  tilts: Tilts,
  observed: number,
  { level, samples, nullValue: value }: TiltingOptions,
): Pilot<TiltingPlan> {
  const { family } = tilts;
  const tieWidth = 1e-9 * tilts.spread + 8 * Number.EPSILON * Math.abs(observed);
  // A tail's relative error is about 1.5 / √samples: keep the expansion's well below it.
  const tolerance = 0.05 / Math.sqrt(samples);
  const ends: EndPlan[] = [];
  for (const side of [-1, 1] as const) {
    const pilot = yield* ask(0, () =>
      pilotPosition(tilts, -side * normalQuantile((1 - level) / 2)),
    );
    const expansion = family === "exponential" ? null : yield* expandAbout(tilts, pilot, tolerance);
    ends.push({ side, pilot, expansion });
  }
  const hypothesis =
    value === undefined
      ? null
      : { value, tilt: yield* ask(0, () => tiltTo(tilts, value, observed, tieWidth)) };
  return { level, family, observed, tieWidth, ends, hypothesis };
}
