import {
  weightDiagnostics,
  type Estimate,
  type PlanContext,
  type Planned,
  type Sampler,
  type Summary,
  type Tally,
} from "@is/core";
import {
  buildModel,
  countingUndefined,
  judgeUndefined,
  mayBeUndefined,
  proposalCharts,
  samplesForCode,
  UndefinedLookout,
  type Model,
  type ModelSpec,
  type Sighting,
} from "@is/variables";
import {
  estimateMean,
  needsDraws,
  needsMetaweights,
  type Estimation,
} from "./estimation/estimation.js";
import { resampledTables } from "./estimation/resampling.js";
import { aimedAtSummaries } from "./estimation/summaries-pilot.js";
import { checkSummaries, estimateSummaries } from "./estimation/summaries.js";
import type { Run } from "./extensions/extension.js";
import { extensionsOf, type ExtensionInput } from "./extensions/table.js";
import { withDoubts } from "./methods/doubts.js";
import type { Findings } from "./methods/method.js";
import { methodNamed, type ProposalSpec } from "./methods/table.js";

export type ModelInput = ModelSpec &
  Estimation &
  ExtensionInput & {
    readonly proposal?: ProposalSpec;
  };

export interface ModelPlan {
  readonly input: ModelInput;
  readonly method: ProposalSpec["method"];
  /** The method's own plan. */
  readonly proposal: unknown;
  readonly findings: Findings;
  readonly pilotEvaluations: number;
  readonly countsUndefined: boolean;
  /** For each output, the likeliest point at which the pilot found it undefined. */
  readonly sightings: readonly (Sighting | null)[];
  /** The plan of each extension that the input asks for. */
  readonly extensions: readonly unknown[];
  readonly resamplingSeed: number;
}

const DEFAULT_SAMPLES = 100_000;
const LONE_EVENT = new Set(["variables", "correlation", "define", "event"]);
const SAMPLES_AN_INPUT = 10_000;
const MIN_DEFAULT_SAMPLES = 2000;
/** The nanoseconds of evaluation that a large model's default budget aims at. */
const DEFAULT_WORK = 1e9;

const built = new WeakMap<ModelInput, Model>();

/** Compiles an input once, however often its run is summarised. */
function modelOf(input: ModelInput): Model {
  const model = built.get(input) ?? buildModel(input);
  built.set(input, model);
  return model;
}

/** The automatic proposal reaches about 0.5% on a lone event of few inputs with far fewer. */
function usualSamples(input: ModelInput): number {
  if (!Object.keys(input).every((field) => LONE_EVENT.has(field))) return DEFAULT_SAMPLES;
  const { dimension } = modelOf(input).variables.joint;
  return Math.min(DEFAULT_SAMPLES, SAMPLES_AN_INPUT * Math.max(2, dimension));
}

export function defaultSamples(input: ModelInput): number {
  const { variables, onNormals } = modelOf(input);
  if (onNormals.codeCost) return samplesForCode(onNormals.codeCost);
  const cost = onNormals.cost + 50 * (variables.labels.length + onNormals.outputs.length);
  return Math.max(
    MIN_DEFAULT_SAMPLES,
    Math.min(usualSamples(input), 1000 * Math.floor(DEFAULT_WORK / cost / 1000)),
  );
}

function planProposal(input: ModelInput, context: PlanContext): Planned<ModelPlan> {
  const options = input.proposal ?? { method: "auto" };
  const { method } = options;
  const { model, sightings } = new UndefinedLookout(modelOf(input));
  checkSummaries(input, model.evaluator.outputs);
  const {
    plan: proposal,
    evaluations,
    ...findings
  } = methodNamed(method).plan(aimedAtSummaries(model, input), options, context);
  return {
    plan: {
      input,
      method,
      proposal,
      findings,
      pilotEvaluations: evaluations,
      countsUndefined: mayBeUndefined(model),
      sightings,
      extensions: [],
      resamplingSeed: context.rng.fork("resample").uniform(),
    },
    evaluations,
  };
}

/** The run as the extension at `position` sees it, wrapped by those before. */
function runBefore(position: number, planned: ModelPlan, model = modelOf(planned.input)): Run {
  const { input, method, proposal, findings, countsUndefined, extensions } = planned;
  function samplerFor(sampled: Model): Sampler {
    const last = position - 1;
    if (last >= 0)
      return extensionsOf(input)[last].sampler(runBefore(last, planned, sampled), extensions[last]);
    const bare = methodNamed(method).sampler(sampled, proposal);
    const counted = countsUndefined ? countingUndefined(bare) : bare;
    return { ...counted, keepMetaweights: needsMetaweights(input), keepDraws: needsDraws(input) };
  }
  return { input, model, findings, samplerFor };
}

export function plan(input: ModelInput, context: PlanContext): Planned<ModelPlan> {
  // Further estimates need more of a proposal than the model's own, so it is learnt in full.
  const precision = extensionsOf(input).length === 0 ? context.precision : undefined;
  let planned = planProposal(input, { ...context, precision }).plan;
  for (const [position, extension] of extensionsOf(input).entries()) {
    const { plan: own, evaluations } = extension.plan(runBefore(position, planned), {
      rng: context.rng.fork(`extension ${position}`),
      samples: context.samples - planned.pilotEvaluations,
    });
    planned = {
      ...planned,
      pilotEvaluations: planned.pilotEvaluations + evaluations,
      extensions: [...planned.extensions, own],
    };
  }
  return { plan: planned, evaluations: planned.pilotEvaluations };
}

export function sampler(planned: ModelPlan): Sampler {
  const { model, samplerFor } = runBefore(planned.extensions.length, planned);
  return samplerFor(model);
}

function summariseOutputs(
  { input, findings, pilotEvaluations, countsUndefined, sightings, resamplingSeed }: ModelPlan,
  tally: Tally,
): Summary {
  const model = modelOf(input);
  const estimates = model.evaluator.outputs.map(({ name }, output): [string, Estimate] => {
    const secondOpinion = findings.secondOpinions?.[output];
    const mean = estimateMean(tally, name, input, { secondOpinion });
    const estimate = withDoubts(mean, findings.doubts, tally, output);
    const judged = !countsUndefined
      ? estimate
      : judgeUndefined(estimate, { model, output, tally, sighting: sightings[output] });
    return [name, judged];
  });
  const evidence = { doubts: findings.doubts, means: new Map(estimates) };
  return {
    ...resampledTables(tally, input.resample, resamplingSeed),
    method: findings.description,
    estimates: Object.fromEntries([...estimates, ...estimateSummaries(tally, input, evidence)]),
    diagnostics: weightDiagnostics(tally),
    details: { pilotEvaluations, ...findings.details },
  };
}

export function summarise(planned: ModelPlan, tally: Tally): Summary {
  const { input, method, proposal } = planned;
  const charts = () =>
    proposalCharts(modelOf(input), (model) => methodNamed(method).sampler(model, proposal));
  return extensionsOf(input).reduce<Summary>(
    (summary, extension, k) =>
      extension.summarise(runBefore(k, planned), planned.extensions[k], tally, summary),
    { ...summariseOutputs(planned, tally), charts },
  );
}
