import { InputError, weightDiagnostics, within, type Problem } from "@is/core";
import * as z from "zod";
import { estimatePaths } from "../paths/estimates.js";
import type { PathModel, Paths } from "../paths/model.js";
import { pathSampler } from "../paths/sampler.js";
import { windowOf, type SplittingOptions } from "../paths/window.js";
import { learnLadder, readLadder, type Ladder } from "./ladder.js";
import { passageOf, type PassageSpec } from "./passage.js";
import { recursionFields } from "./recursion.js";
import { SPLITTING_TEMPLATE } from "./templates.js";

interface SplittingInput extends PassageSpec {
  readonly window?: Omit<SplittingOptions, "maxSteps">;
}

interface SplittingPlan extends SplittingInput {
  /** Present when the importance was learnt. */
  readonly ladder?: Ladder;
}

/** A guess at the steps in a root's history, for the default budget and the size of chunks. */
function likelySteps({ stop, horizon = Infinity }: PassageSpec): number {
  return 5 * (stop === undefined ? horizon : Math.min(horizon, 100));
}

function modelOf(plan: SplittingPlan): PathModel {
  const passage = passageOf(plan);
  const { ladder, threshold } = plan;
  function judge({ size, state, scores, ended }: Paths): void {
    const [levels, stopped] = passage.judge(state);
    for (let i = 0; i < size; i++) {
      if (levels[i] >= threshold) scores[0][i] = ended[i] = 1;
      else if (stopped[i]) ended[i] = 1;
    }
  }
  const model: PathModel = {
    dimension: passage.dimension,
    outputs: [{ name: "probability", range: [0, 1] }],
    cost: passage.cost * likelySteps(plan),
    start(rng, paths) {
      passage.start(rng, paths.state);
      judge(paths);
    },
    step(rng, paths) {
      passage.advance(rng, paths.state, paths.logWeights);
      judge(paths);
    },
  };
  if (!ladder && plan.logImportance === undefined) return model;
  return {
    ...model,
    logImportance(state, out) {
      passage.guide(state, out);
      if (ladder) readLadder(ladder, out);
    },
  };
}

function methodOf({ ladder, logImportance, shift }: SplittingPlan): string {
  if (ladder) return `splitting and roulette on ${ladder.length} learnt levels`;
  if (logImportance === undefined) return "shifted noise";
  return `splitting and roulette on the given importance${shift ? ", with shifted noise" : ""}`;
}

/** The chance that a recursion reaches a threshold. Each evaluation is one root's whole history. */
export const splittingProblem: Problem<SplittingInput, SplittingPlan> = {
  name: "sequential/splitting",
  description: "The chance that a Markov recursion reaches a level before it stops",
  template: SPLITTING_TEMPLATE,
  schema: z.strictObject({
    ...recursionFields,
    level: z.string(),
    threshold: z.number(),
    stop: z.string().optional(),
    horizon: z.int().min(1).max(1e6).optional(),
    logImportance: z
      .preprocess((raw) => (typeof raw === "number" ? String(raw) : raw), z.string().optional())
      .meta({ type: ["string", "number"] }),
    window: z
      .strictObject({
        lower: z.number(),
        survival: z.number(),
        upper: z.number(),
        maxSplit: z.number(),
        maxPaths: z.number(),
      })
      .partial()
      .optional(),
  }),
  defaultSamples: (input) =>
    Math.min(100_000, Math.max(5000, Math.round(5e7 / likelySteps(input)))),
  plan(input, { rng, samples }) {
    if (input.stop === undefined && input.horizon === undefined)
      throw new InputError("Nothing ends a path that fails. Give a horizon, a stop, or both.", [
        "horizon",
      ]);
    within(["window"], () => windowOf(input.window ?? {}));
    const passage = passageOf(input);
    if (input.logImportance !== undefined || input.shift) return { plan: input, evaluations: 0 };
    const { ladder, evaluations } = learnLadder(rng, passage, input, samples / 3);
    return { plan: { ...input, ladder }, evaluations };
  },
  sampler: (plan) => pathSampler(modelOf(plan), { ...plan.window, maxSteps: plan.horizon }),
  summarise(plan, tally) {
    const { estimates, ...work } = estimatePaths(tally);
    return {
      method: methodOf(plan),
      estimates,
      diagnostics: weightDiagnostics(tally),
      details: { ...work, ...(plan.ladder && { levels: plan.ladder }) },
    };
  },
};
