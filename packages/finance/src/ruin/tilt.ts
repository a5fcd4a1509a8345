import { ask, type Pilot, type Rng, type Sampler } from "@is/core";
import { findRoot, logSumExp } from "@is/math";
import { greatestLoss, Losses, lossFamily, lossQuantile, type Walk } from "./walk.js";

const MAX_DOUBLINGS = 200;
/** The pilot's candidates, in standard deviations of the total loss past the minimax tilt. */
const OFFSETS = [0, 0.2, 0.4, 0.6, 0.8, 1, 1.25, 1.5];
const LEAST_PILOT_HITS = 30;
/** Past this share of ruined paths, a stronger tilt would only hide the escapes from the error bar. */
const MOST_PILOT_SHARE = 0.8;

/**
 * The θ that minimises the largest weight of a ruined path, exp(−θ·capital + steps·ψ(θ)). It is
 * Siegmund's root of ψ (Hesterberg 1988, (5.13)), or more if ruin would then come after the horizon.
 */
export function minimaxTheta(walk: Walk, tolerance = 1e-12): number {
  const family = lossFamily(walk);
  const { ruinAt, horizon, step } = walk;
  const most = greatestLoss(walk);
  const spread = lossQuantile(walk, 0.1) - lossQuantile(walk, 0.9) || ruinAt || 1;
  // Where ruin takes the greatest loss at every step, no finite tilt has the mean that is needed.
  const room = step.discrete && most < Infinity ? (0.2 * Math.min(spread, most)) / horizon : 0;
  const pace = Math.min(ruinAt / horizon, most - room);
  const suffices = (theta: number) => family.mean(theta) >= pace && family.cumulant(theta) >= 0;
  if (family.sd(0) < Infinity && suffices(0)) return 0;

  const start = Math.min(1 / Math.max(spread, ruinAt), family.limit / 2);
  const limit = Math.min(family.limit, start * 2 ** MAX_DOUBLINGS);
  const search = { start, relative: tolerance, absolute: start * 2 ** -50 };
  const { low, high } = findRoot(suffices, [0, limit], search);
  return high < limit ? high : low;
}

/** Roughly how many steps a path takes under a tilt: by Wald's identities, or to the horizon. */
export function pathLength(walk: Walk, theta: number): number {
  const family = lossFamily(walk);
  const [drift, sd] = [family.mean(theta), family.sd(theta)];
  if (sd === Infinity) return Math.min(walk.horizon, 1 + walk.ruinAt / Math.abs(drift));
  const byDrift = ((drift >= 0 ? walk.ruinAt : -walk.safeAt) + sd) / Math.abs(drift);
  const byDiffusion = (walk.ruinAt / sd + 1) * (1 - walk.safeAt / sd);
  return Math.max(1, Math.min(walk.horizon, byDrift, byDiffusion || Infinity));
}

interface Path {
  total: number;
  steps: number;
}

/** Follows a path to a barrier or the horizon, and says whether it was ruined. */
function follow({ ruinAt, safeAt, horizon }: Walk, losses: Losses, path: Path): boolean {
  let total = 0;
  let steps = 0;
  do total += losses.next();
  while (++steps < horizon && total < ruinAt && total > safeAt);
  path.total = total;
  path.steps = steps;
  return total >= ruinAt;
}

/** The tilt, from `theta` up, with the least second moment as judged on pilot paths. */
export function* refineTheta(rng: Rng, walk: Walk, theta: number, paths: number): Pilot<number> {
  const family = lossFamily(walk);
  const losses = new Losses(rng, walk, family.tiltedStep(theta));
  const ruined: Path[] = [];
  const path = { total: 0, steps: 0 };
  for (let i = 0; i < paths; i++)
    if (yield* ask(1, () => follow(walk, losses, path))) ruined.push({ ...path });
  if (ruined.length < LEAST_PILOT_HITS || ruined.length > MOST_PILOT_SHARE * paths) return theta;

  const cumulant = family.cumulant(theta);
  const unit = Math.min(theta, 1 / (family.sd(theta) * Math.sqrt(walk.horizon)));
  // Halfway to the limit at most, lest the tilted step grow a far longer tail than the pilot saw.
  const candidates = OFFSETS.map((offset) => theta + offset * unit).filter(
    (candidate) => candidate <= (theta + family.limit) / 2,
  );
  const logMoments = candidates.map((candidate) => {
    const both = cumulant + family.cumulant(candidate);
    return logSumExp(ruined.map(({ total, steps }) => steps * both - (theta + candidate) * total));
  });
  return candidates[logMoments.indexOf(Math.min(...logMoments))];
}

/** Tilted paths, stopped at a barrier unless `wholePaths` is set. */
export function tiltSampler(walk: Walk, theta: number, wholePaths: boolean): Sampler {
  const family = lossFamily(walk);
  const law = family.tiltedStep(theta);
  const cumulant = family.cumulant(theta);
  const path = { total: 0, steps: 0 };
  return {
    outputs: [{ name: "probability", range: [0, 1] }],
    // A stopped path that escapes has a weight too wild to be of use.
    normalization: wholePaths || theta === 0 ? "normalized" : "partial",
    cost: 50 + 20 * (wholePaths ? walk.horizon : pathLength(walk, theta)),
    sample(rng, { size, logWeights: [logWeights], outputs: [ruined] }) {
      const losses = new Losses(rng, walk, law);
      for (let i = 0; i < size; i++) {
        ruined[i] = follow(walk, losses, path) ? 1 : 0;
        if (wholePaths) for (; path.steps < walk.horizon; path.steps++) path.total += losses.next();
        const counts = ruined[i] === 1 || wholePaths || theta === 0;
        logWeights[i] = counts ? path.steps * cumulant - theta * path.total : -Infinity;
      }
    },
  };
}
