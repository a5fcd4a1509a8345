import type { LearningAim, FittedProposal } from "@is/adaptive";
import type { PlanContext, Planned, Warning } from "@is/core";
import { z } from "zod";
import type { Evaluator } from "../evaluator.js";
import type { Model } from "../model.js";
import { defensiveSchema } from "./given/share.js";
import type { Findings } from "./method.js";
import { effectiveHits, missedModes, witnessOf, type Reach, type Witness } from "./reach.js";
import { secondOpinions } from "./second-opinion.js";

/** The options of the methods that fit one mode in rounds. */
export const fittingOptions = {
  elite: z.number().positive().max(0.5).optional(),
  smoothing: z.number().positive().max(1).optional(),
  defensive: defensiveSchema.optional(),
  secondOpinion: z.boolean().optional(),
};

/** From this budget on, a fit pays for a second opinion, even above the usual share of the run. */
const MIN_CHECKED = 5000;
/** The budget at which `secondOpinions` first gives one. */
const OPINION_FROM = 10_000;
/** An opinion with a larger error, in log10, has itself not pinned the event down. */
const MAX_OPINION_ERROR = 0.13;
/** So many effective draws in the event would show a large missed mode, however rough their estimate. */
const MIN_WITNESSES = 20;

const UNCHECKED: Warning = {
  code: "unchecked-modes",
  message:
    "This method fits one mode, and no independent estimate was sharp enough to show that " +
    "there is no other. Allow more samples, or use method: auto.",
};

export const aimOf = (evaluator: Evaluator, dimension: number): LearningAim =>
  evaluator.event
    ? { dimension, ...evaluator.event }
    : { ...evaluator, dimension, outputs: evaluator.outputs.length };

/** Plans a fit of one mode, with the second opinion that would show another. */
export function planFit<Plan>(
  model: Model,
  { name, secondOpinion = true }: { name: string; secondOpinion?: boolean },
  { rng, samples }: PlanContext,
  fit: (samples: number) => FittedProposal<Plan>,
  reachOf: (plan: Plan) => Reach,
): Planned<Plan> & Findings {
  const { event } = model.evaluator;
  const affordable = secondOpinion && samples >= MIN_CHECKED;
  const witnesses: Witness[] = [];
  const opinions = affordable
    ? secondOpinions(
        model,
        {
          rng,
          samples: Math.max(samples, OPINION_FROM),
        },
        (normals, batch) => witnesses.push(witnessOf(normals, batch)),
      )
    : { secondOpinions: [], evaluations: 0 };
  const { proposal, defensive, rounds, evaluations, warnings } = fit(
    samples - opinions.evaluations,
  );
  const error = opinions.secondOpinions[0]?.error ?? Infinity;
  const checked = event
    ? error <= MAX_OPINION_ERROR || effectiveHits(witnesses) >= MIN_WITNESSES
    : affordable;
  const doubts = [
    ...warnings,
    ...missedModes(witnesses, reachOf(proposal), samples - evaluations - opinions.evaluations),
  ];
  return {
    plan: proposal,
    evaluations: evaluations + opinions.evaluations,
    description: defensive > 0 ? `${name}, defensive share ${defensive}` : name,
    secondOpinions: opinions.secondOpinions,
    doubts: secondOpinion && !checked ? [...doubts, UNCHECKED] : doubts,
    details: { rounds, defensive },
  };
}
