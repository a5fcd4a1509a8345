import {
  InputError,
  parseInput,
  solve,
  type Problem,
  type Result,
  type RunOptions,
  type Table,
} from "@is/core";
import { samplesForCode } from "@is/variables";
import * as z from "zod";
import { solveDensity, type DensityInput } from "./density.js";
import { questionFields, type Questions } from "./input.js";
import {
  buildPosterior,
  modelFields,
  prepareModel,
  type ModelInput,
  type ModelSpec,
} from "./model/index.js";
import { OUTPUT } from "./sampler.js";
import {
  checkSensitivity,
  sensitivity,
  sensitivityFields,
  type SensitivityInput,
} from "./sensitivity/index.js";
import { learn, samplerOf, summaryOf, usualSamples, type Learnt } from "./steps.js";
import { template } from "./template.js";

type ParsedInput = ModelInput & Questions & SensitivityInput;

/** A posterior as priors and a log likelihood. */
export interface PosteriorInput extends Omit<ParsedInput, "data"> {
  /** Columns of one length, with a row for each observation. */
  readonly data?: Table | Readonly<Record<string, ArrayLike<number> | readonly string[]>>;
}

interface PosteriorPlan extends Learnt {
  readonly model: ModelSpec;
  readonly reweighting: SensitivityInput;
}

const cache = new WeakMap<ModelSpec, ReturnType<typeof buildPosterior>>();

/** Compiles a model once, however often a run that stops at a precision summarises it. */
function built(model: ModelSpec): ReturnType<typeof buildPosterior> {
  const found = cache.get(model) ?? buildPosterior(model);
  cache.set(model, found);
  return found;
}

export const posteriorProblem: Problem<ParsedInput, PosteriorPlan> = {
  name: "bayes/posterior",
  description: "A posterior, its evidence and its sensitivity to the prior, without a Markov chain",
  template,
  schema: z.strictObject({ ...modelFields, ...questionFields, ...sensitivityFields }),
  tables: ["data"],
  defaultSamples(input) {
    const model = buildPosterior(prepareModel(input));
    return model.codeCost ? samplesForCode(model.codeCost) : usualSamples(model);
  },
  plan(input, context) {
    const model = prepareModel(input);
    const { parameters, priors, powerScaling, loo } = input;
    const reweighting = { parameters, priors, powerScaling, loo };
    if (loo && built(model).codeCost)
      throw new InputError(
        "loo would run the model's code again at every draw. Remove it, or give bayes/loo a table of log likelihoods.",
        ["loo"],
      );
    checkSensitivity(reweighting, built(model));
    const { plan, evaluations } = learn(built(model), input, context);
    return { plan: { ...plan, model, reweighting }, evaluations };
  },
  sampler(plan) {
    const { powerScaling = false, loo = false } = plan.reweighting;
    return samplerOf(built(plan.model), plan, powerScaling || loo);
  },
  summarise: (plan, tally) =>
    summaryOf(built(plan.model), plan, tally, ({ names, parameters, events }) =>
      sensitivity(plan.reweighting, built(plan.model), tally, {
        quantities: names,
        events: events.map(({ name }) => name),
        parameters,
        free: parameters.map((_, column) => OUTPUT.free(column)),
        logLikelihood: OUTPUT.logLikelihood,
      }),
    ),
};

/** Summarises a posterior, given as priors and a likelihood or as any unnormalised log density. */
export function posterior({
  samples,
  relativeError,
  seed,
  keepDraws,
  ...input
}: (PosteriorInput | DensityInput) & RunOptions): Result {
  const options = { samples, relativeError, seed, keepDraws };
  if ("logDensity" in input) return solveDensity(input, options);
  return solve(posteriorProblem, parseInput(posteriorProblem.schema, input), options);
}
