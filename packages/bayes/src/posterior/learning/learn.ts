import { InputError, type Pilot, type Rng, type Warning } from "@is/core";
import { diagonal, type Vector } from "@is/math";
import type { Posterior } from "../posterior.js";
import { followRidges } from "../search/ridges.js";
import { findModes } from "../search/search.js";
import { doubts } from "./doubts.js";
import { PosteriorPool } from "./pool.js";
import { adapt, shareFloor, twinsOf } from "./population.js";
import {
  bodyDf,
  HEAVY_DF,
  sharing,
  standardNormals,
  studentMixture,
  totalShare,
  type PosteriorProposal,
  type Student,
} from "./proposal.js";
import { startFrom } from "./start.js";
import { tailComponents, type TailEvent } from "./tails.js";
import { Target } from "./target.js";
import { thinTail } from "./thin-tail.js";

const LEAST_SAMPLES = 20;
const MAX_PILOT = 80_000;
/** The most given starts that get a broad component. */
const MAX_BROAD = 16;
/** Shares of the final draws. The prior's bounds each weight by the likelihood over that share. */
const PRIOR_SHARE = 0.02;
const TWIN_SHARE = 0.06;
const TAIL_SHARE = 0.1;
const MAX_TAIL_SHARE = 0.3;

export interface LearntPosterior {
  readonly proposal: PosteriorProposal;
  /** Evaluations of the posterior: at most half of `mostSamples`. */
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

interface Task {
  /** The evaluations that the run expects to make, and the most that a precision may lead it to. */
  readonly samples: number;
  readonly mostSamples?: number;
  readonly tails?: readonly TailEvent[];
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
  { samples, mostSamples = samples, tails = [] }: Task,
): Pilot<LearntPosterior> {
  if (!(samples >= LEAST_SAMPLES))
    throw new InputError(`A posterior needs at least ${LEAST_SAMPLES} samples; got ${samples}.`, [
      "samples",
    ]);
  const { dimension, hasPrior } = posterior;
  const target = new Target(posterior);
  const given = posterior.starts?.length ? posterior.starts : [Array<number>(dimension).fill(0)];
  const broad = given.slice(0, MAX_BROAD).map((start) => unitAt(start, HEAVY_DF));
  const base = hasPrior ? standardNormals(dimension) : studentMixture(broad);

  const search = yield* findModes(rng.fork("modes"), target, base, given, { samples, mostSamples });
  const found = search.modes.weighty();
  const { limit } = search.modes;
  const { fits, gap } = yield* followRidges(target, found, limit);
  const { major, minor } = startFrom(fits);
  // Laplace's fit says little at a wall or in a funnel, so a broad component competes with it.
  if (!found.at(0)?.converged) major.push(unitAt(search.best, bodyDf(dimension)));

  const forFit = 0.8 * Math.min(samples / 2, 20_000 + 2000 * dimension, MAX_PILOT);
  const budget = Math.floor(Math.min(mostSamples / 2, target.evaluations + forFit));
  const pool = new PosteriorPool(target);
  const left = (): number => budget - target.evaluations;
  const forBody = tails.length > 0 ? 0.6 * left() : left();
  const population = yield* adapt(rng.fork("population"), pool, base, { major, minor }, forBody);
  const { body, rounds, temperedRounds, effectiveShare } = population;
  const warnings = doubts(
    { ...search, gaps: [...search.gaps, ...(gap ? [gap] : [])] },
    population,
    pool,
  );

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
  const bodyShare = 1 - TWIN_SHARE - tailShare - priorShare - totalShare(minor);
  const isStratum = ({ share }: Student): boolean => share >= PRIOR_SHARE;
  return {
    proposal: {
      body: [...sharing(bodyShare, body, shareFloor(body)), ...minor.filter(isStratum)],
      guards: [
        ...sharing(TWIN_SHARE, twinsOf(body), shareFloor(body)),
        ...minor.filter((part) => !isStratum(part)),
        ...rare.flatMap((parts) => sharing(tailShare / rare.length, parts)),
      ],
      priorShare,
    },
    evaluations: target.evaluations,
    warnings,
    details: {
      modes: found.filter(({ isPlateau }) => !isPlateau).length,
      components: body.length + minor.length,
      rounds,
      temperedRounds,
      effectiveShare,
      unreachedTails: fitted.flatMap((parts, k) => (parts ? [] : [k])),
    },
  };
}
