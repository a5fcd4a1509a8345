import type { Distribution } from "@is/core";
import { buildDistribution, type DistributionSpec } from "@is/model";
import { rounded, type Dice } from "./dice.js";
import type { Side, Tail } from "./family.js";

/** A distribution as a file gives it, and its distribution functions. */
export interface Law {
  readonly spec: DistributionSpec;
  readonly exact: Distribution;
}

export const lawOf = (spec: DistributionSpec): Law => ({ spec, exact: buildDistribution(spec) });

export const STANDARD = { dist: "normal", mean: 0, sd: 1 } as const;

export const tailOf = (law: Distribution, side: Side): Tail =>
  side === ">" ? (t) => law.survival(t) : (t) => law.cdf(t);

/** A positive input with all its moments, such as a strength or a load. */
export function positiveLaw(dice: Dice): Law {
  const scale = dice.scale(0.5, 50);
  return lawOf(
    dice.pick<DistributionSpec>([
      { dist: "lognormal", mean: scale, sd: rounded(scale * dice.between(0.1, 0.6)) },
      { dist: "weibull", shape: dice.between(1.2, 6), scale },
      { dist: "gamma", shape: dice.between(1.5, 12), scale },
      { dist: "exponential", rate: rounded(1 / scale) },
    ]),
  );
}

/** An input with no upper bound, and a tail no heavier than a lognormal's. */
export function loadLaw(dice: Dice): Law {
  if (dice.flip()) return positiveLaw(dice);
  const [location, scale] = [dice.between(5, 20), dice.between(0.5, 3)];
  return lawOf(
    dice.pick<DistributionSpec>([
      { dist: "gumbel", location, scale },
      { dist: "logistic", location, scale },
      { dist: "normal", mean: location, sd: scale },
    ]),
  );
}

/** A positive input with a finite variance, and a tail too heavy for an exponential tilt. */
export function heavyLaw(dice: Dice): Law {
  return lawOf(
    dice.pick<DistributionSpec>([
      { dist: "generalized-pareto", shape: dice.between(0.15, 0.45), scale: dice.scale(0.5, 5) },
      { dist: "lognormal", meanLog: dice.between(-1, 2), sdLog: dice.between(0.8, 1.8) },
      { dist: "weibull", shape: dice.between(0.4, 0.75), scale: dice.scale(0.5, 5) },
    ]),
  );
}
