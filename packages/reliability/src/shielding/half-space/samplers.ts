import type { Rng, Sampler } from "@is/core";
import { flightsPerPath, horizonOf, type Tilt } from "./tilt.js";

/** The weight of a path, conditioned on nothing, on its last flight's angle and start, or on the start. */
export const exitWeights = ["W", "omega1", "omega2"] as const;

export interface Walk {
  readonly depth: number;
  readonly tilt: Tilt;
  readonly weight: (typeof exitWeights)[number];
  /** The exit angles that Ω2 averages over. */
  readonly innerSamples: number;
}

export type HalfSpacePlan =
  | ({ readonly method: "tilt" } & Walk)
  | { readonly method: "plain"; readonly absorption: number; readonly depth: number };

/** Rough nanoseconds. */
const COST = { flight: 50, innerSample: 150 };

export function costOf(plan: HalfSpacePlan): number {
  const { depth } = plan;
  if (plan.method === "plain")
    return (
      COST.flight * Math.min(1 / plan.absorption, (2 * (depth + 1)) / Math.sqrt(plan.absorption))
    );
  const inner = plan.weight === "omega2" ? plan.innerSamples : 0;
  return COST.flight * flightsPerPath(plan.tilt, depth) + COST.innerSample * inner;
}

/** Past this tilt, flights are so long that few of them end near the surface. */
const LONG_FLIGHTS = 0.98;

const MOST_DIVERTED = 0.8;

/**
 * The chance that an exit from `depth` is turned into a collision, at a depth y of density
 * ∝ 1 / (1 + y). Such collisions hold about this share of the probability. Left to chance, they are
 * rare and heavy.
 */
function divertedShare({ b, collisionFactor, normalizer }: Tilt, depth: number): number {
  if (b < LONG_FLIGHTS) return 0;
  return Math.min(MOST_DIVERTED, ((collisionFactor / normalizer) * Math.log1p(depth)) / 2);
}

/** Draws 1 − bα, with α the cosine of an exit from `depth`: Hesterberg's (3.27), by rejection. */
function drawExitRate(rng: Rng, b: number, logGap: number, depth: number): number {
  for (;;) {
    const shortfall = -Math.expm1(logGap * rng.uniform());
    if (rng.uniform() < Math.exp(depth * (1 - b / shortfall))) return 1 - shortfall;
  }
}

/** Paths under implicit capture and the exponential transform (Hesterberg 1988, section 3.2). */
function tiltedPaths(walk: Walk): (rng: Rng) => number {
  const { tilt, weight, innerSamples } = walk;
  const { b, collisionFactor } = tilt;
  const horizon = collisionFactor === 1 ? horizonOf(tilt) : Infinity;
  const logScale = Math.log(tilt.normalizer) - b * walk.depth;
  // By (3.18) and (3.19), a flight's rate 1 − bα is log-uniform between 1 − b and 1 + b.
  const logGap = Math.log1p(-b);
  const logSpan = Math.log1p(b) - logGap;

  /** (3.24), (3.25) and (3.26), without their common factor. */
  function logExitWeight(rng: Rng, lastDepth: number, rate: number, overshoot: number): number {
    if (weight === "W") return -b * overshoot;
    if (weight === "omega1") return Math.log(rate);
    let sum = rate;
    for (let j = 1; j < innerSamples; j++) sum += drawExitRate(rng, b, logGap, lastDepth);
    return Math.log(sum / innerSamples);
  }

  return function logPathWeight(rng) {
    let depth = walk.depth;
    for (let carried = 1; carried > 0; carried *= collisionFactor) {
      if (depth > horizon) depth = horizon;
      const shortfall = -Math.expm1(logGap + logSpan * rng.uniform());
      const rate = 1 - shortfall;
      const decay = (b * rate) / shortfall;
      const advance = -Math.log(rng.uniform()) / decay;
      const exits = advance > depth;
      const diverted = decay > 0 ? divertedShare(tilt, depth) : 0;
      if (exits && (diverted === 0 || rng.uniform() >= diverted)) {
        const logCarried = Math.log(carried / (1 - diverted));
        return logScale + logCarried + logExitWeight(rng, depth, rate, advance - depth);
      }
      const next = exits ? Math.expm1(rng.uniform() * Math.log1p(depth)) : depth - advance;
      // The density of arriving at `next` by a diverted exit, over that of flying there.
      if (diverted > 0)
        carried /=
          1 + (diverted * Math.exp(-decay * next)) / (decay * (1 + next) * Math.log1p(depth));
      depth = next;
    }
    return -Infinity;
  };
}

/** The physical process itself. */
function escapes(rng: Rng, absorption: number, depth: number): boolean {
  do {
    depth += (2 * rng.uniform() - 1) * Math.log(rng.uniform());
    if (depth < 0) return true;
  } while (rng.uniform() > absorption);
  return false;
}

export function halfSpaceSampler(plan: HalfSpacePlan): Sampler {
  const common = { outputs: [{ name: "probability", range: [0, 1] as const }], cost: costOf(plan) };
  if (plan.method === "plain")
    return {
      ...common,
      normalization: "normalized",
      maxWeight: 1,
      sample(rng, { size, logWeights: [logWeights], outputs: [exits] }) {
        logWeights.fill(0);
        for (let i = 0; i < size; i++) exits[i] = escapes(rng, plan.absorption, plan.depth) ? 1 : 0;
      },
    };
  const logPathWeight = tiltedPaths(plan);
  return {
    ...common,
    // No path is absorbed, so the mean weight is the answer and not 1.
    normalization: "partial",
    sample(rng, { size, logWeights: [logWeights], outputs: [exits] }) {
      for (let i = 0; i < size; i++) {
        logWeights[i] = logPathWeight(rng);
        exits[i] = logWeights[i] > -Infinity ? 1 : 0;
      }
    },
  };
}
