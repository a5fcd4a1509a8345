import { exponentialFamily } from "@is/adaptive";
import { InputError, truncate, within, type Distribution, type Proposal, type Rng } from "@is/core";
import { buildDistribution } from "@is/variables";
import type { RuinInput } from "./input.js";

/** Lets ten steps of 0.1 use up a capital of 1, in spite of rounding. */
const LATTICE_SLACK = 1e-11;
const BUFFERED_DRAWS = 1024;

/** The walk in terms of its losses, sign × step − premium. Ruin is a total loss of `ruinAt` or more. */
export interface Walk {
  readonly step: Distribution;
  readonly sign: 1 | -1;
  readonly premium: number;
  readonly horizon: number;
  readonly ruinAt: number;
  /** The total loss, below 0, at which the target is reached. */
  readonly safeAt: number;
}

export function buildWalk(input: RuinInput): Walk {
  const { capital, premium = 0, horizon = Infinity, target = Infinity } = input;
  if (target <= capital)
    throw new InputError(`The target must be above the capital, ${capital}; got ${target}.`, [
      "target",
    ]);
  const step = within(["step"], () => buildDistribution(input.step));
  const slack = step.discrete ? LATTICE_SLACK * Math.max(capital, Math.abs(premium)) : 0;
  const sign = input.subtract ? 1 : -1;
  return {
    step,
    sign,
    premium,
    horizon,
    ruinAt: capital - slack,
    safeAt: capital - target + slack,
  };
}

export function greatestLoss({ step, sign, premium }: Walk): number {
  return sign * step.support[sign > 0 ? 1 : 0] - premium;
}

/** The chance of a loss beyond `level`. On an atom, it is that of the step's `survival` or `cdf`. */
export function lossTail({ step, sign, premium }: Walk, level: number): number {
  return sign > 0 ? step.survival(level + premium) : step.cdf(-level - premium);
}

/** The loss that is passed with the given chance. */
export function lossQuantile({ step, sign, premium }: Walk, chance: number): number {
  return (sign > 0 ? step.upperQuantile(chance) : -step.quantile(chance)) - premium;
}

/** The walk given that no loss passes `cap`. */
export function capped(walk: Walk, cap: number): Walk {
  const end = walk.sign * (cap + walk.premium);
  return { ...walk, step: truncate(walk.step, walk.sign > 0 ? { upper: end } : { lower: end }) };
}

/** The exponential tilts of one loss. A positive θ leans towards ruin. */
export interface LossFamily {
  /** θ must stay below this. It is 0 if there is no moment generating function. */
  readonly limit: number;
  cumulant(theta: number): number;
  mean(theta: number): number;
  sd(theta: number): number;
  tiltedStep(theta: number): Proposal;
}

export function lossFamily({ step, sign, premium }: Walk): LossFamily {
  const family = exponentialFamily(step);
  return {
    limit: Math.abs(family.domain[sign > 0 ? 1 : 0]),
    cumulant: (theta) => family.cumulant(sign * theta) - theta * premium,
    mean: (theta) => sign * family.mean(sign * theta) - premium,
    sd: (theta) => Math.sqrt(family.variance(sign * theta)),
    tiltedStep: (theta) => family.tilted(sign * theta),
  };
}

/** Losses one at a time, drawn in batches, as paths differ in length. */
export class Losses {
  readonly #steps = new Float64Array(BUFFERED_DRAWS);
  #left = 0;
  readonly #walk: Walk;
  readonly #law: Proposal;
  readonly #rng: Rng;

  constructor(rng: Rng, walk: Walk, law: Proposal) {
    this.#rng = rng;
    this.#walk = walk;
    this.#law = law;
  }

  next(): number {
    if (this.#left === 0) {
      this.#law.draw(this.#rng, [this.#steps]);
      this.#left = BUFFERED_DRAWS;
    }
    return this.#walk.sign * this.#steps[--this.#left] - this.#walk.premium;
  }
}
