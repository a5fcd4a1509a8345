import { InputError, type Pilot, type Rng, type Warning } from "@is/core";
import { diagonal, type Vector } from "@is/math";
import type { Posterior } from "../posterior.js";
import { doubts, MAX_MODES } from "./doubts.js";
import { findModes } from "./modes.js";
import { PosteriorPool } from "./pool.js";
import { adapt, SHARE_FLOOR, twinsOf } from "./population.js";
import {
  bodyDf,
  HEAVY_DF,
  sharing,
  standardNormals,
  studentMixture,
  type PosteriorProposal,
  type Student,
} from "./proposal.js";
import { tailComponents, type TailEvent } from "./tails.js";
import { Target } from "./target.js";
import { thinTail } from "./thin-tail.js";

const LEAST_SAMPLES = 20;
const MAX_PILOT = 80_000;
/** Shares of the final draws. The prior's bounds each weight by the likelihood over that share. */
const PRIOR_SHARE = 0.02;
const TWIN_SHARE = 0.06;
const TAIL_SHARE = 0.1;
const MAX_TAIL_SHARE = 0.3;

export interface LearntPosterior {
  readonly proposal: PosteriorProposal;
  /** Evaluations of the posterior: at most half of `samples`. */
  readonly evaluations: number;
  readonly warnings: Warning[];
  readonly details: {
    readonly modes: number;
    readonly components: number;
    readonly rounds: number;
    readonly temperedRounds: number;
    /** The effective share of the last pilot round. */
    readonly effectiveShare: number | null;
    /** The indices of the tail events that are rare and that the pilot could not reach. */
    readonly unreachedTails: number[];
  };
}

const unitAt = (location: Vector, df: number): Student => ({
  share: 1,
  df,
  location,
  scale: diagonal(location.map(() => 1)),
});

/** Learns a proposal for a posterior from a pilot, whose draws are then discarded. */
export function* learnPosterior(
  rng: Rng,
  posterior: Posterior,
  { samples, tails = [] }: { readonly samples: number; readonly tails?: readonly TailEvent[] },
): Pilot<LearntPosterior> {
  if (!(samples >= LEAST_SAMPLES))
    throw new InputError(`A posterior needs at least ${LEAST_SAMPLES} samples; got ${samples}.`, [
      "samples",
    ]);
  const { dimension, hasPrior } = posterior;
  const budget = Math.min(Math.floor(samples / 2), 20_000 + 2000 * dimension, MAX_PILOT);
  const target = new Target(posterior);
  const given = posterior.starts?.length ? posterior.starts : [Array<number>(dimension).fill(0)];
  const broad = given.slice(0, MAX_MODES).map((start) => unitAt(start, HEAVY_DF));
  const base = hasPrior ? standardNormals(dimension) : studentMixture(broad);

  const search = yield* findModes(rng.fork("modes"), target, base, given, {
    usual: Math.min(budget / 4, 1000 + 200 * dimension),
    limit: Math.floor(budget / 2),
  });
  const df = bodyDf(dimension);
  const start = search.modes.slice(0, MAX_MODES).map(({ point, scale, logMass }) => ({
    share: Math.exp(logMass - search.modes[0].logMass),
    df,
    location: point,
    scale,
  }));
  // Laplace's fit says little at a wall or in a funnel, so a broad component competes with it.
  if (!search.modes[0]?.converged) start.push(unitAt(search.best, df));

  const pool = new PosteriorPool(target);
  const left = (): number => budget - target.evaluations;
  const forBody = tails.length > 0 ? 0.6 * left() : left();
  const population = yield* adapt(rng.fork("population"), pool, base, start, forBody);
  const { body, rounds, temperedRounds, effectiveShare } = population;
  const warnings = doubts(search, population, pool);

  const fitted: (Student[] | undefined)[] = [];
  for (const [k, event] of tails.entries()) {
    const part = left() / (tails.length - k);
    fitted.push(yield* tailComponents(rng.fork(`tail ${k}`), pool, body, event, part));
  }
  const thin = warnings.length === 0 ? thinTail(pool, body) : undefined;
  const forThin = thin && (yield* tailComponents(rng.fork("thin tail"), pool, body, thin, left()));
  const rare = [...fitted, forThin].flatMap((parts) => (parts?.length ? [parts] : []));
  const tailShare = Math.min(MAX_TAIL_SHARE, TAIL_SHARE * rare.length);
  const priorShare = hasPrior ? PRIOR_SHARE : 0;
  return {
    proposal: {
      body: sharing(1 - TWIN_SHARE - tailShare - priorShare, body, SHARE_FLOOR),
      guards: [
        ...sharing(TWIN_SHARE, twinsOf(body), SHARE_FLOOR),
        ...rare.flatMap((parts) => sharing(tailShare / rare.length, parts)),
      ],
      priorShare,
    },
    evaluations: target.evaluations,
    warnings,
    details: {
      modes: search.modes.filter(({ converged }) => converged).length,
      components: body.length,
      rounds,
      temperedRounds,
      effectiveShare,
      unreachedTails: fitted.flatMap((parts, k) => (parts ? [] : [k])),
    },
  };
}
