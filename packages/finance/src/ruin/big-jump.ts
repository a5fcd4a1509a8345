import { logAdd, InputError, type Rng, type Sampler } from "@is/core";
import { minimaxTheta } from "./tilt.js";
import { capped, Losses, lossFamily, lossQuantile, lossTail, type Walk } from "./walk.js";

/** The share of unchanged paths. No weight can pass its inverse. */
const PLAIN_SHARE = 0.1;
const TILTS_SHARE = 0.3;
/** A forced loss passes one of these fractions of the reserve that it meets. The least is last. */
const JUMPS = [
  { fraction: 1, share: 0.4 },
  { fraction: 0.8, share: 0.25 },
  { fraction: 0.5, share: 0.2 },
  { fraction: 0.25, share: 0.15 },
];
/** A rarer jump is not forced, as its draw would underflow. */
export const LEAST_JUMP_CHANCE = 1e-290;

/** A tilt of the losses below `cap`, for ruin by many moderate losses. */
export interface CappedTilt {
  readonly cap: number;
  readonly theta: number;
}

/** Tilts under caps that a path passes now and then, seldom, and almost never. */
export function cappedTilts(walk: Walk): CappedTilt[] {
  return [1e-1, 1e-3, 1e-6, 1e-12].flatMap((chance) => {
    const cap = lossQuantile(walk, chance / walk.horizon);
    if (cap * walk.horizon <= walk.ruinAt || cap >= 2 * walk.ruinAt) return [];
    try {
      return [{ cap, theta: minimaxTheta(capped(walk, cap), 0.01) }];
    } catch (error) {
      // The mixture is unbiased without a tilt that cannot be built.
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}

/**
 * A mixture over whole paths: unchanged, with one large loss forced at a random step, or tilted
 * under a cap. Each path is weighted against the whole mixture, up to the step at which it stops.
 */
export function bigJumpSampler(walk: Walk, cappedAt: readonly CappedTilt[]): Sampler {
  const { horizon, ruinAt, safeAt } = walk;
  const tilts = cappedAt.map(({ cap, theta }) => {
    const family = lossFamily(capped(walk, cap));
    const cumulant = family.cumulant(theta) + Math.log1p(-lossTail(walk, cap));
    return { cap, theta, cumulant, law: family.tiltedStep(theta) };
  });
  const tiltShares = tilts.map(() => TILTS_SHARE / tilts.length);
  const jumpShare = 1 - PLAIN_SHARE - (tilts.length > 0 ? TILTS_SHARE : 0);
  const leastFraction = JUMPS[JUMPS.length - 1].fraction;
  const greatestJump = lossQuantile(walk, LEAST_JUMP_CHANCE);

  /** The density of a loss at a forced step, over its own. */
  function jumpRatio(loss: number, reserve: number): number {
    if (loss < leastFraction * reserve && reserve <= greatestJump) return 0;
    let ratio = 0;
    for (const { fraction, share } of JUMPS) {
      const level = fraction * reserve;
      if (level > greatestJump) ratio += share;
      else if (loss >= level) ratio += share / lossTail(walk, level);
    }
    return ratio;
  }

  function forcedLoss(rng: Rng, level: number, losses: Losses): number {
    if (level > greatestJump) return losses.next();
    return Math.max(level, lossQuantile(walk, rng.uniform() * lossTail(walk, level)));
  }

  return {
    outputs: [{ name: "probability", range: [0, 1] }],
    normalization: "partial",
    strata: [PLAIN_SHARE, ...JUMPS.map(({ share }) => share * jumpShare), ...tiltShares],
    maxWeight: 1 / PLAIN_SHARE,
    cost: 500 + 40 * horizon,
    sample(rng, { size, stratum, logWeights: [logWeights], outputs: [ruined] }) {
      const fraction = stratum > 0 && stratum <= JUMPS.length ? JUMPS[stratum - 1].fraction : 0;
      const law = stratum > JUMPS.length ? tilts[stratum - JUMPS.length - 1].law : walk.step;
      const losses = new Losses(rng, walk, law);
      for (let i = 0; i < size; i++) {
        const jumpAt = fraction > 0 ? Math.floor(rng.uniform() * horizon) : -1;
        let total = 0;
        let steps = 0;
        let ratios = 0;
        let largest = -Infinity;
        do {
          const reserve = ruinAt - total;
          const loss =
            steps === jumpAt ? forcedLoss(rng, fraction * reserve, losses) : losses.next();
          ratios += jumpRatio(loss, reserve);
          largest = Math.max(largest, loss);
          total += loss;
        } while (++steps < horizon && total < ruinAt && total > safeAt);

        // A jump that was due after the stop left the path unchanged.
        let logMixture = Math.log(
          PLAIN_SHARE + (jumpShare * (ratios + (horizon - steps))) / horizon,
        );
        for (let k = 0; k < tilts.length; k++) {
          const { cap, theta, cumulant } = tilts[k];
          if (largest > cap) continue;
          logMixture = logAdd(
            logMixture,
            Math.log(tiltShares[k]) + theta * total - steps * cumulant,
          );
        }
        ruined[i] = total >= ruinAt ? 1 : 0;
        logWeights[i] = total >= ruinAt ? -logMixture : -Infinity;
      }
    },
  };
}
