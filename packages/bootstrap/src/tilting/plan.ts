import { normalQuantile, type PlanContext, type Planned } from "@is/core";
import type { Influence, Statistic } from "../statistics/statistic.js";
import { expandAbout, type Expansion } from "./expansion.js";
import { POSITIONS, Tilts, type TiltingFamily } from "./family.js";
import { nearestRoot } from "./root.js";

export interface TiltingOptions {
  readonly level: number;
  readonly family: TiltingFamily;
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
    const logRatio = tilts.logRatios(Math.sinh(position)).reduce((sum, term) => sum + term, 0);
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

export function planTilting(
  statistic: Statistic,
  influence: Influence,
  { level, family, nullValue }: TiltingOptions,
  context: PlanContext,
): Planned<TiltingPlan> {
  const tilts = new Tilts(statistic, influence, family);
  const observed = statistic.evaluate(new Float64Array(tilts.scores.length).fill(1));
  const tieWidth = 1e-9 * tilts.spread + 8 * Number.EPSILON * Math.abs(observed);
  // A tail's relative error is about 1.5 / √samples: keep the expansion's well below it.
  const tolerance = 0.05 / Math.sqrt(context.samples);
  const ends = ([-1, 1] as const).map((side) => {
    const pilot = pilotPosition(tilts, -side * normalQuantile((1 - level) / 2));
    const expansion = family === "exponential" ? null : expandAbout(tilts, pilot, tolerance);
    return { side, pilot, expansion };
  });
  const hypothesis =
    nullValue === undefined
      ? null
      : { value: nullValue, tilt: tiltTo(tilts, nullValue, observed, tieWidth) };
  return { plan: { level, family, observed, tieWidth, ends, hypothesis }, evaluations: 0 };
}
