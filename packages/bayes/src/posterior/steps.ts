import type { PlanContext, Planned, Sampler, Summary, Tally } from "@is/core";
import type { Doubt } from "./fit-check.js";
import type { Questions } from "./input.js";
import { learnPosterior, posteriorProposal, type PosteriorProposal } from "./learning/index.js";
import type { Posterior } from "./posterior.js";
import { compileQuantities, type NamedPosterior } from "./quantities.js";
import { negligibleLogWeight, posteriorSampler, PROBE_DRAWS } from "./sampler.js";
import { summarisePosterior, type Findings } from "./summary.js";
import { regionsOf } from "./tails.js";

/** What pilot work leaves behind, however the posterior was given. Plain data. */
export interface Learnt {
  readonly questions: Questions;
  readonly proposal: PosteriorProposal;
  readonly negligible: number | null;
  readonly doubts: readonly Doubt[];
  readonly unreached: readonly string[];
  readonly details: Summary["details"];
  readonly seed: number;
}

const USUAL_NANOSECONDS = 8e8;
const [FEWEST_SAMPLES, MOST_SAMPLES] = [20_000, 100_000];

/** About a second's work, but enough to learn a proposal from. */
export function usualSamples({ cost, dimension }: Posterior): number {
  const affordable = USUAL_NANOSECONDS / (cost + 1000 * dimension);
  return Math.max(FEWEST_SAMPLES, Math.min(MOST_SAMPLES, 10_000 * Math.round(affordable / 10_000)));
}

export function learn(
  posterior: NamedPosterior,
  { derived, probabilities, quantiles, level, correlations, resample }: Questions,
  { rng, samples }: PlanContext,
): Planned<Learnt> {
  const questions = { derived, probabilities, quantiles, level, correlations, resample };
  const tails = regionsOf(posterior, compileQuantities(questions, posterior.scope));
  const { proposal, evaluations, warnings, details } = learnPosterior(
    rng.fork("learning"),
    posterior,
    { samples, tails },
  );
  return {
    plan: {
      questions,
      proposal,
      negligible: negligibleLogWeight(rng.fork("probe"), posterior, posteriorProposal(proposal)),
      doubts: warnings.map((warning) => ({ verdict: "caution", ...warning })),
      unreached: details.unreachedTails.map((k) => tails[k].event),
      details: { proposal: details, pilotEvaluations: evaluations + PROBE_DRAWS },
      seed: Math.floor(rng.fork("resample").uniform() * 2 ** 32),
    },
    evaluations: evaluations + PROBE_DRAWS,
  };
}

export function samplerOf(posterior: NamedPosterior, learnt: Learnt, reweights = false): Sampler {
  return posteriorSampler({
    posterior,
    quantities: compileQuantities(learnt.questions, posterior.scope),
    proposal: posteriorProposal(learnt.proposal),
    negligible: learnt.negligible,
    reweights,
  });
}

export function summaryOf(
  posterior: NamedPosterior,
  learnt: Learnt,
  tally: Tally,
  reweigh?: (quantities: Findings["quantities"]) => Findings["further"],
): Summary {
  const quantities = compileQuantities(learnt.questions, posterior.scope);
  return summarisePosterior(tally, { ...learnt, quantities, further: reweigh?.(quantities) });
}
