import { mixture, type Pilot, type Proposal, type Rng } from "@is/core";
import { normalised, temper } from "@is/math";
import { betterOf, refit } from "./fit.js";
import { patches } from "./patches.js";
import type { PosteriorPool } from "./pool.js";
import { sharing, studentMixture, widened, type Student } from "./proposal.js";
import type { Start } from "./start.js";
import { logDensityOf } from "./target.js";

/** Components are split until there are this many. */
const MAX_SPLIT = 8;
/** The most patches in all, and in one round. */
const MAX_PATCHES = { all: 48, round: 16 };
const MAX_ROUNDS = 30;
/** An effective share at which further rounds cost more than they gain. */
const goodShare = (dimension: number): number => Math.max(0.5, 0.85 - 0.015 * dimension);
/** The least share of the draws for any component, so that a minor mode is still measured. */
export const shareFloor = ({ length }: readonly Student[]): number => Math.min(0.02, 0.3 / length);

export interface Population {
  readonly body: readonly Student[];
  readonly rounds: number;
  readonly temperedRounds: number;
  /** The power of the likelihood in the last fit: 1 if the posterior was reached. */
  readonly power: number;
  /** The effective share of the last round's draws; null if there was no round. */
  readonly effectiveShare: number | null;
}

/** Twins with heavier tails and more spread; less of it in many dimensions, where it soon misses. */
export const twinsOf = (body: readonly Student[]): Student[] =>
  body.map((part) => widened(part, 1 + 4 / Math.sqrt(part.location.length)));

/** The greatest power β at which base^(1 − β) · posterior^β has `needed` effective points. */
function tempered(pool: PosteriorPool, base: Proposal, needed: number) {
  const logBase = logDensityOf(base, pool.points);
  const at = (power: number) =>
    pool.logTarget.map((log, i) => power * log + (1 - power) * logBase[i]);
  const lower = (power: number): number => power * (power > 0.01 ? 0.7 : 0.4);
  const { power } = temper((each) => pool.logWeights(at(each)), needed, lower, 1e-12);
  return { power, cloud: pool.cloud(at(power)) };
}

/** Population Monte Carlo: draw, pool and refit, until the fit stops improving or `budget` is spent. */
export function* adapt(
  rng: Rng,
  pool: PosteriorPool,
  base: Proposal,
  { major, minor }: Start,
  budget: number,
): Pilot<Population> {
  const { dimension } = base;
  const roundSize = Math.min(
    Math.max(600, 50 * major.length) + 100 * dimension,
    Math.floor(budget / 5),
  );
  const needed = Math.min(20 + 8 * dimension, roundSize / 4);
  const shares: number[] = [];
  let body: readonly Student[] = major;
  let [power, temperedRounds] = [1, 0];
  let patched = 0;
  const { target } = pool;
  const end = target.evaluations + budget;
  const most = roundSize < 2 * dimension + 10 ? 0 : MAX_ROUNDS;
  while (shares.length < most && target.evaluations + roundSize <= end) {
    const proposal = mixture([
      {
        share: 0.88,
        proposal: studentMixture([...sharing(1, body, 2 * shareFloor(body)), ...minor]),
      },
      { share: 0.08, proposal: studentMixture(twinsOf(body)) },
      { share: power < 1 && temperedRounds === 1 ? 1 : 0.04, proposal: base },
    ]);
    const share = normalised(yield* pool.draw(rng, proposal, roundSize)).size / roundSize;
    const earlier = Math.max(0, ...shares.slice(0, -1));
    shares.push(share);
    const flattened = tempered(pool, base, needed);
    power = flattened.power;
    if (power < 1) temperedRounds++;
    if (!flattened.cloud) continue;
    const isGood = share > goodShare(dimension);
    const room = isGood || power < 1 ? 0 : Math.min(MAX_SPLIT, body.length + 2);
    const spare = Math.min(roundSize, end - target.evaluations - roundSize);
    const wanted = power < 1 ? 0 : Math.min(MAX_PATCHES.round, MAX_PATCHES.all - patched);
    const fitted = yield* refit(sharing(1, body, 1e-3), flattened.cloud, room);
    body = power < 1 ? fitted : betterOf(major, fitted, flattened.cloud);
    const added = yield* patches(target, pool, [...body, ...minor], wanted, spare);
    body = [...body, ...added];
    patched += added.length;
    // The poorer the fit, the longer it is given to improve.
    const hasSettled = share < 1.05 * earlier && shares.length * share > 2;
    if (power === 1 && shares.length > 1 && added.length === 0 && (isGood || hasSettled)) break;
  }
  return {
    body,
    rounds: shares.length,
    temperedRounds,
    power,
    effectiveShare: shares.at(-1) ?? null,
  };
}
