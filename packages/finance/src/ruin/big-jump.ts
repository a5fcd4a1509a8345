import { ask, InputError, logAdd, type Pilot, type Rng, type Sampler } from "@is/core";
import { minimaxTheta } from "./tilt.js";
import { capped, Losses, lossFamily, lossQuantile, lossTail, type Walk } from "./walk.js";

/** The share of unchanged paths. No weight can pass its inverse. */
const PLAIN_SHARE = 0.1;
const TILTS_SHARE = 0.25;
/** The share of paths in which every step may be forced, and the forced steps that one expects. */
const SEVERAL = { share: 0.25, jumps: 2 };
/** A forced loss passes one of these fractions of the reserve that it meets. The least is last. */
const JUMPS = [
  { fraction: 1, share: 0.4 },
  { fraction: 0.8, share: 0.25 },
  { fraction: 0.5, share: 0.2 },
  { fraction: 0.25, share: 0.15 },
];
/** The strata: unchanged paths, one for each of `JUMPS`, this one, and one for each tilt. */
const SEVERAL_STRATUM = JUMPS.length + 1;
/** A rarer jump is not forced, as its draw would underflow. */
export const LEAST_JUMP_CHANCE = 1e-290;

/** A tilt of the losses below `cap`, for ruin by many moderate losses. */
export interface CappedTilt {
  readonly cap: number;
  readonly theta: number;
}

/** Tilts under caps that a path passes now and then, seldom, and almost never. */
export function* cappedTilts(walk: Walk): Pilot<CappedTilt[]> {
  const tilts: CappedTilt[] = [];
  for (const chance of [1e-1, 1e-3, 1e-6, 1e-12]) {
    const cap = lossQuantile(walk, chance / walk.horizon);
    if (cap * walk.horizon <= walk.ruinAt || cap >= 2 * walk.ruinAt) continue;
    try {
      tilts.push({ cap, theta: yield* ask(0, () => minimaxTheta(capped(walk, cap), 0.01)) });
    } catch (error) {
      // The mixture is unbiased without a tilt that cannot be built.
      if (!(error instanceof InputError)) throw error;
    }
  }
  return tilts;
}

/**
 * A mixture over whole paths: unchanged, with one large loss forced at a random step, with several,
 * or tilted under a cap. Each path is weighted against the whole mixture, up to the step at which
 * it stops.
 */
export function bigJumpSampler(walk: Walk, cappedAt: readonly CappedTilt[]): Sampler {
  const { horizon, ruinAt, safeAt } = walk;
  const tilts = cappedAt.map(({ cap, theta }) => {
    const family = lossFamily(capped(walk, cap));
    const cumulant = family.cumulant(theta) + Math.log1p(-lossTail(walk, cap));
    return { cap, theta, cumulant, law: family.tiltedStep(theta) };
  });
  const tiltShares = tilts.map(() => TILTS_SHARE / tilts.length);
  const jumpShare = 1 - PLAIN_SHARE - SEVERAL.share - (tilts.length > 0 ? TILTS_SHARE : 0);
  const jumpChance = Math.min(0.5, SEVERAL.jumps / horizon);
  const jumpOdds = jumpChance / (1 - jumpChance);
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

  /** The fraction of the reserve that a step must lose where several may be forced, or else 0. */
  function randomFraction(rng: Rng): number {
    let left = rng.uniform() / jumpChance;
    if (left >= 1) return 0;
    for (const { fraction, share } of JUMPS) if ((left -= share) < 0) return fraction;
    return leastFraction;
  }

  function forcedLoss(rng: Rng, level: number, losses: Losses): number {
    if (level > greatestJump) return losses.next();
    return Math.max(level, lossQuantile(walk, rng.uniform() * lossTail(walk, level)));
  }

  return {
    outputs: [{ name: "probability", range: [0, 1] }],
    normalization: "partial",
    strata: [
      PLAIN_SHARE,
      ...JUMPS.map(({ share }) => share * jumpShare),
      SEVERAL.share,
      ...tiltShares,
    ],
    maxWeight: 1 / PLAIN_SHARE,
    cost: 500 + 40 * horizon,
    sample(rng, { size, stratum, logWeights: [logWeights], outputs: [ruined] }) {
      const fraction = stratum > 0 && stratum <= JUMPS.length ? JUMPS[stratum - 1].fraction : 0;
      const law = stratum > SEVERAL_STRATUM ? tilts[stratum - SEVERAL_STRATUM - 1].law : walk.step;
      const losses = new Losses(rng, walk, law);
      for (let i = 0; i < size; i++) {
        const jumpAt = fraction > 0 ? Math.floor(rng.uniform() * horizon) : -1;
        let total = 0;
        let steps = 0;
        let ratios = 0;
        let logSeveral = Math.log(SEVERAL.share);
        let largest = -Infinity;
        do {
          const reserve = ruinAt - total;
          const forced =
            stratum === SEVERAL_STRATUM ? randomFraction(rng) : steps === jumpAt ? fraction : 0;
          const loss = forced > 0 ? forcedLoss(rng, forced * reserve, losses) : losses.next();
          const ratio = jumpRatio(loss, reserve);
          ratios += ratio;
          if (ratio > 0) logSeveral += Math.log1p(jumpOdds * ratio);
          largest = Math.max(largest, loss);
          total += loss;
        } while (++steps < horizon && total < ruinAt && total > safeAt);

        // A jump that was due after the stop left the path unchanged.
        let logMixture = Math.log(
          PLAIN_SHARE + (jumpShare * (ratios + (horizon - steps))) / horizon,
        );
        logMixture = logAdd(logMixture, logSeveral + steps * Math.log1p(-jumpChance));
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
