import { libraryCall, piloted, type Problem, type RunOptions, type TypedResult } from "@is/core";
import { InputError } from "@is/math";
import { samplesForCode, type WithFunctions } from "@is/variables";
import * as z from "zod";
import type { GivenTable } from "../loo/input.js";
import { densityMethod, type DensityInput } from "./density.js";
import { questionFields, type Questions } from "./input.js";
import {
  buildPosterior,
  modelFields,
  prepareModel,
  type ModelInput,
  type ModelSpec,
} from "./model/index.js";
import { learn, usualSamples, type Learnt } from "./plan.js";
import { OUTPUT, posteriorSampler } from "./sampler.js";
import {
  checkSensitivity,
  sensitivity,
  sensitivityFields,
  type SensitivityDetails,
  type SensitivityInput,
} from "./sensitivity/index.js";
import { summarisePosterior } from "./summary.js";
import { template } from "./template.js";

type ParsedInput = ModelInput & Questions & SensitivityInput;

/** A posterior as priors and a log likelihood. */
export interface PosteriorInput extends WithFunctions<Omit<ParsedInput, "data">> {
  /** Columns of one length, with a row for each observation. */
  readonly data?: GivenTable;
}

type OfQuantity = "mean" | "sd" | "lower" | "upper" | "quantile" | "correlation" | "probability";
type Sensitivity = "priorSensitivity" | "likelihoodSensitivity";
type Name =
  `${OfQuantity | Sensitivity | "logEvidence"}@${string}` | "logEvidence" | "elpd" | "pLoo";
type Details = Learnt["details"] & SensitivityDetails & { level: number | null };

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
  plan: /* @__PURE__ */ piloted(function* (input, context) {
    const model = prepareModel(input);
    const { parameters, priors, powerScaling, loo } = input;
    const reweighting = { parameters, priors, powerScaling, loo };
    if (loo && built(model).codeCost)
      throw new InputError(
        "loo would run the model's code again at every draw. Remove it, or give bayes/loo a table of log likelihoods.",
        ["loo"],
      );
    checkSensitivity(reweighting, built(model));
    const { plan, evaluations } = yield* learn(built(model), input, context);
    return { plan: { ...plan, model, reweighting }, evaluations };
  }),
  sampler(plan) {
    const { powerScaling = false, loo = false } = plan.reweighting;
    return posteriorSampler(built(plan.model), plan, powerScaling || loo);
  },
  summarise: (plan, tally) =>
    summarisePosterior(built(plan.model), plan, tally, ({ names, parameters, events }) =>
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
export const posterior = /* @__PURE__ */ libraryCall<
  (PosteriorInput | DensityInput) & RunOptions,
  TypedResult<Name, Details>
>(posteriorProblem, (fields) => ("logDensity" in fields ? densityMethod(fields) : undefined));
