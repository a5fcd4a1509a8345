import type { LearntProposal } from "@is/adaptive";
import {
  estimateOutput,
  simulate,
  type Batch,
  type PlanContext,
  type Points,
  type Sampler,
} from "@is/core";
import type { Model } from "../model.js";
import { countingUndefined } from "../undefined/count.js";
import { auto } from "./auto.js";
import type { SecondOpinion } from "./method.js";

/** With fewer evaluations, the automatic proposal is too rough to contradict anything. */
const MIN_BUDGET = 2000;
const MAX_BUDGET = 4000;
/** Opinions are compared in logs, which says nothing of a mean that may be 0. */
const MAX_ERROR = 0.15;
/** The share of a run's evaluations that may go on the check. */
const SHARE = 0.2;

/** Sees each batch of the check's draws, with its standard normal points. */
type Observer = (normals: Points, batch: Batch) => void;

function observed(model: Model, plan: LearntProposal, observe?: Observer): Sampler {
  let drawn: Points = [];
  const evaluate = (normals: Points, out: Points): void =>
    model.onNormals.evaluate((drawn = normals), out);
  const sampler = auto.sampler({ ...model, onNormals: { ...model.onNormals, evaluate } }, plan);
  return {
    ...sampler,
    sample(rng, batch) {
      sampler.sample(rng, batch);
      observe?.(drawn, batch);
    },
  };
}

/**
 * Independent estimates from a small automatic run, for a proposal that may miss part of the model
 * and cannot show so itself. Its subset simulation alone is good to a factor of a few; the draws
 * that follow are good to a few per cent, which also shows a missed mode of modest size.
 */
export function secondOpinions(
  model: Model,
  { rng, samples }: PlanContext,
  observe?: Observer,
): { secondOpinions: (SecondOpinion | null)[]; evaluations: number } {
  const { outputs } = model.evaluator;
  const budget = Math.min(MAX_BUDGET, Math.floor(samples * SHARE));
  if (budget < MIN_BUDGET) return { secondOpinions: [], evaluations: 0 };

  const pilot = auto.plan(
    model,
    { method: "auto" },
    { rng: rng.fork("second opinion"), samples: budget },
  );
  const tally = simulate(countingUndefined(observed(model, pilot.plan, observe)), {
    samples: budget - pilot.evaluations,
    seed: rng.fork("second opinion's draws").uniform(),
  });
  const opinions = outputs.map(({ name }, k) => {
    const { log10, relativeError, verdict } = estimateOutput(tally, name, {
      doubts: [...(pilot.doubts ?? [])],
    });
    if (
      verdict === "unreliable" ||
      log10 === null ||
      relativeError === null ||
      relativeError > MAX_ERROR
    )
      return pilot.secondOpinions?.[k] ?? null;
    // So short a run may understate its own error, and must not cast doubt on a sound proposal.
    return { log10, error: Math.max(2 * relativeError, 0.01) / Math.LN10 };
  });
  return { secondOpinions: opinions, evaluations: pilot.evaluations + tally.count };
}
