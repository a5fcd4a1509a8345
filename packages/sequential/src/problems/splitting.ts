import { InputError, libraryCall, piloted, weightDiagnostics, within } from "@is/core";
import type { Problem, RunOptions, TypedResult } from "@is/core";
import { formulaSchema } from "@is/variables";
import * as z from "zod";
import { estimatePaths, type PathEstimates } from "../paths/estimates.js";
import type { PathModel, Paths } from "../paths/model.js";
import { pathSampler } from "../paths/sampler.js";
import { windowOf, type SplittingOptions } from "../paths/window.js";
import { ladderReader, learnLadder, type Ladder } from "./ladder.js";
import { passageOf, type PassageSpec } from "./passage.js";
import { recursionFields } from "./recursion.js";
import { SPLITTING_TEMPLATE } from "./templates.js";

export interface SplittingInput<Formula = string | number> extends PassageSpec<Formula> {
  readonly window?: Omit<SplittingOptions, "maxSteps">;
}

interface SplittingPlan extends SplittingInput<string> {
  /** Present when the importance was learnt. */
  readonly ladder?: Ladder;
}

type Details = Omit<PathEstimates, "estimates"> & { readonly levels?: Ladder };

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
  const readLadder = ladder && ladderReader(ladder);
  return {
    ...model,
    logImportance(state, out) {
      passage.guide(state, out);
      readLadder?.(out);
    },
  };
}

function methodOf({ ladder, logImportance, shift }: SplittingPlan): string {
  if (ladder) return `splitting and roulette on ${ladder.length} learnt levels`;
  if (logImportance === undefined) return "shifted noise";
  return `splitting and roulette on the given importance${shift ? ", with shifted noise" : ""}`;
}

/** The chance that a recursion reaches a threshold. Each evaluation is one root's whole history. */
export const splittingProblem: Problem<SplittingInput<string>, SplittingPlan> = {
  name: "sequential/splitting",
  description: "The chance that a Markov recursion reaches a level before it stops",
  template: SPLITTING_TEMPLATE,
  schema: z.strictObject({
    ...recursionFields,
    level: z.string(),
    threshold: z.number(),
    stop: z.string().optional(),
    horizon: z.int().min(1).max(1e6).optional(),
    logImportance: formulaSchema.optional(),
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
  plan: /* @__PURE__ */ piloted(function* (input, { rng, samples }) {
    if (input.stop === undefined && input.horizon === undefined)
      throw new InputError("Nothing ends a path that fails. Give a horizon, a stop, or both.", [
        "horizon",
      ]);
    within(["window"], () => windowOf(input.window ?? {}));
    const passage = passageOf(input);
    if (input.logImportance !== undefined || input.shift) return { plan: input, evaluations: 0 };
    const { ladder, evaluations } = yield* learnLadder(rng, passage, input, samples / 3);
    return { plan: { ...input, ladder }, evaluations };
  }),
  sampler: (plan) => pathSampler(modelOf(plan), { ...plan.window, maxSteps: plan.horizon }),
  summarise(plan, tally) {
    const { estimates, ...work } = estimatePaths(tally);
    return {
      method: methodOf(plan),
      estimates,
      diagnostics: weightDiagnostics(tally),
      details: { ...work, ...(plan.ladder && { levels: plan.ladder }) } satisfies Details,
    };
  },
};

/** Estimates the chance that a recursion reaches a threshold, as `estimates.probability`. */
export const splitting = /* @__PURE__ */ libraryCall<
  SplittingInput & RunOptions,
  TypedResult<"probability", Details>
>(splittingProblem);
