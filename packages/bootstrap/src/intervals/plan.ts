import { ask, normalQuantile, type Pilot } from "@is/core";
import type { Statistic } from "../statistics/statistic.js";
import { analyticBiasConstant } from "./bias-constant.js";
import type { MethodInput } from "./fields.js";
import { accelerationOf, tiltToward, type Linear } from "./linear.js";
import { splitsToward, type Split } from "./splits.js";

export interface IntervalOptions extends Pick<MethodInput, "level" | "biasConstant"> {
  readonly method: Exclude<MethodInput["method"], "tilting">;
}

export interface IntervalPlan extends Pick<IntervalOptions, "method" | "level"> {
  readonly observed: number;
  /** The standard deviation of the statistic's linear approximation. */
  readonly unit: number;
  readonly acceleration: number;
  /** Null when it is to come from the resamples. */
  readonly biasConstant: number | null;
  /** Why an analytic bias constant was wanted and not found. */
  readonly fallback: string | null;
  /** The mixture that resamples are drawn from. A tilt of 0 with no split is ordinary resampling. */
  readonly parts: readonly {
    readonly share: number;
    readonly tilt: number;
    readonly split?: Split;
  }[];
}

/** Ordinary resamples bound the weights. A simulated bias constant needs many more of them. */
const DEFENSIVE_SHARE = 0.1;
const ROUGH_SHARE = 0.25;
const CENTRAL_SHARE = 0.5;

/** For a normal statistic the best shift toward a tail at z is close to √(z² + this). */
const OVERSHOOT = 0.8;

/** The normal scores of the two ends of a central interval. */
export function nominalScores(level: number): [number, number] {
  const z = normalQuantile((1 - level) / 2);
  return [z, -z];
}

/** Hesterberg (4.16). Past its pole, the score is infinite. */
export function adjustedScore(z: number, biasConstant: number, acceleration: number): number {
  const shifted = biasConstant + z;
  const divisor = 1 - acceleration * shifted;
  return divisor > 0 ? biasConstant + shifted / divisor : shifted * Infinity;
}

/** Chooses the constants and the mixture from the data alone: no resample is spent on a pilot. */
export function* planInterval(
  statistic: Statistic,
  observed: number,
  linear: Linear,
  { method, level, biasConstant: source = "analytic" }: IntervalOptions,
): Pilot<IntervalPlan> {
  const isAdjusted = method === "bc" || method === "bca";
  const isAnalytic = isAdjusted && source === "analytic";
  const acceleration = method === "bca" ? accelerationOf(linear) : 0;
  const analytic = isAnalytic ? yield* analyticBiasConstant(statistic, observed, linear) : null;
  const biasConstant = isAdjusted ? analytic : 0;
  const reason = statistic.isSmooth ? "has no second derivative at these data" : "is not smooth";
  const fallback = isAnalytic && analytic === null ? `The statistic ${reason}` : null;
  const plan = { method, level, observed, unit: linear.unit, acceleration, biasConstant, fallback };
  if (linear.unit === 0 || !(isAdjusted || method === "percentile"))
    return { ...plan, parts: [{ share: 1, tilt: 0 }] };

  const guard = statistic.isSmooth ? DEFENSIVE_SHARE : ROUGH_SHARE;
  const ordinary = biasConstant === null ? CENTRAL_SHARE : guard;
  const parts: IntervalPlan["parts"][number][] = [{ share: ordinary, tilt: 0 }];
  for (const nominal of nominalScores(level)) {
    const adjusted = adjustedScore(nominal, biasConstant ?? accelerationOf(linear), acceleration);
    const z = Number.isFinite(adjusted) ? adjusted : nominal;
    const aim = (z < 0 ? -1 : 1) * Math.sqrt(z * z + OVERSHOOT);
    const share = (1 - ordinary) / 2;
    if (statistic.orderStatistic) {
      for (const each of splitsToward(statistic.orderStatistic, observed, z))
        parts.push({ share: share * each.share, tilt: 0, split: each.split });
      continue;
    }
    const tilt = yield* ask(0, () => tiltToward(statistic.strata, linear, aim));
    if (statistic.ofMeans?.columns.length === 1) parts.push({ share, tilt });
    // A curved statistic also reaches its tail where the scores are mild, and weights would be large.
    else parts.push({ share: (2 * share) / 3, tilt }, { share: share / 3, tilt: tilt / 2 });
  }
  return { ...plan, parts };
}
