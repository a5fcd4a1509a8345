import type { Pilot, PlanContext, Planned, Proposal, Warning } from "@is/core";
import { createColumns, type Rng } from "@is/math";
import type { Questions } from "./input.js";
import { learnPosterior, type LearntPosterior } from "./learning/learn.js";
import { posteriorProposal, type PosteriorProposal } from "./learning/proposal.js";
import { logDensityOf, Target } from "./learning/target.js";
import type { Posterior } from "./posterior.js";
import { compileQuantities, type NamedPosterior } from "./quantities.js";
import { regionsOf } from "./tails.js";

/** What pilot work leaves behind, however the posterior was given. Plain data. */
export interface Learnt {
  readonly questions: Questions;
  readonly proposal: PosteriorProposal;
  readonly negligible: number | null;
  readonly doubts: readonly Warning[];
  /** The events with a rare part that pilot work could not reach. */
  readonly unreached: readonly string[];
  readonly details: { proposal: LearntPosterior["details"]; pilotEvaluations: number };
  /** For resampling. */
  readonly seed: number;
}

/** Draws spent on learning the size of an ordinary weight. */
const PROBE_DRAWS = 16;
/** A draw this far below an ordinary one in log weight may overflow without harm. */
const NEGLIGIBLE = 200;
const USUAL_NANOSECONDS = 8e8;
const [FEWEST_SAMPLES, MOST_SAMPLES] = [20_000, 100_000];

/** About a second's work, but enough to learn a proposal from. */
export function usualSamples({ cost, dimension }: Posterior): number {
  const affordable = USUAL_NANOSECONDS / (cost + 1000 * dimension);
  return Math.max(FEWEST_SAMPLES, Math.min(MOST_SAMPLES, 10_000 * Math.round(affordable / 10_000)));
}

/** The log weight below which a draw counts for nothing, or null if the probe found no support. */
function* negligibleLogWeight(rng: Rng, posterior: Posterior, proposal: Proposal) {
  const points = createColumns(posterior.dimension, PROBE_DRAWS);
  proposal.draw(rng, points);
  const logTarget = yield* new Target(posterior).logDensity(points);
  const largest = Math.max(...logDensityOf(proposal, points).map((log, i) => logTarget[i] - log));
  return Number.isFinite(largest) ? largest - NEGLIGIBLE : null;
}

export function* learn(
  posterior: NamedPosterior,
  { derived, probabilities, quantiles, level, correlations, resample }: Questions,
  { rng, samples, precision }: PlanContext,
): Pilot<Planned<Learnt>> {
  const questions = { derived, probabilities, quantiles, level, correlations, resample };
  const tails = regionsOf(posterior, compileQuantities(questions, posterior.scope));
  const learnt = yield* learnPosterior(rng.fork("learning"), posterior, {
    samples,
    mostSamples: precision?.mostSamples,
    tails,
  });
  const { proposal, warnings, details } = learnt;
  const evaluations = learnt.evaluations + PROBE_DRAWS;
  const frozen = posteriorProposal(proposal);
  return {
    plan: {
      questions,
      proposal,
      negligible: yield* negligibleLogWeight(rng.fork("probe"), posterior, frozen),
      doubts: warnings,
      unreached: details.unreachedTails.map((k) => tails[k].event),
      details: { proposal: details, pilotEvaluations: evaluations },
      seed: Math.floor(rng.fork("resample").uniform() * 2 ** 32),
    },
    evaluations,
  };
}
