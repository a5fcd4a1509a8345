import {
  derive,
  type Estimate,
  type Pilot,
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
  type Sighting,
} from "@is/variables";
import { estimateMean, keptFor, summaryOf } from "./estimation/estimation.js";
import { aimedAtSummaries } from "./estimation/summaries-pilot.js";
import { checkSummaries } from "./estimation/summaries.js";
import type { Run } from "./extensions/extension.js";
import { extensionsOf, type ExtensionInput } from "./extensions/table.js";
import { doubtsAbout, withDoubts } from "./methods/doubts.js";
import { withLogic } from "./methods/logic.js";
import { exactTargets } from "./methods/logic/targets.js";
import type { Findings } from "./methods/method.js";
import { methodNamed, type ProposalSpec } from "./methods/table.js";

export type ModelInput = Run<ExtensionInput>["input"];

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
  /** The extensions' estimates that are known exactly, by name. */
  readonly exactEstimates?: Readonly<Record<string, Estimate>>;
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

function* planProposal(input: ModelInput, context: PlanContext): Pilot<ModelPlan> {
  const options = input.proposal ?? { method: "auto" };
  const { method } = options;
  const { model, sightings } = new UndefinedLookout(modelOf(input));
  checkSummaries(input, model.evaluator.outputs);
  const aimed = aimedAtSummaries(model, input);
  const { plan, evaluations, ...findings } = yield* methodNamed(method).plan(
    aimed,
    options,
    context,
  );
  return {
    input,
    method,
    proposal: plan,
    findings,
    pilotEvaluations: evaluations,
    countsUndefined: mayBeUndefined(model),
    sightings,
    extensions: [],
    resamplingSeed: context.rng.fork("resample").uniform(),
  };
}

/** The run as the extension at `position` sees it, wrapped by those before. */
function runBefore(
  position: number,
  planned: ModelPlan,
  model = modelOf(planned.input),
): Run<ExtensionInput> {
  const { input, method, proposal, findings, countsUndefined, extensions } = planned;
  function samplerFor(sampled: Model): Sampler {
    const last = position - 1;
    if (last >= 0)
      return extensionsOf(input)[last].sampler(runBefore(last, planned, sampled), extensions[last]);
    const bare = methodNamed(method).sampler(sampled, proposal);
    return { ...(countsUndefined ? countingUndefined(bare) : bare), ...keptFor(input) };
  }
  return { input, model, findings, samplerFor };
}

export function* pilot(input: ModelInput, context: PlanContext): Pilot<Planned<ModelPlan>> {
  // Further estimates need more of a proposal than the model's own, so it is learnt in full.
  const precision = extensionsOf(input).length === 0 ? context.precision : undefined;
  let planned = yield* planProposal(input, { ...context, precision });
  for (const [position, extension] of extensionsOf(input).entries()) {
    const { plan, evaluations } = yield* extension.plan(runBefore(position, planned), {
      rng: context.rng.fork(`extension ${position}`),
      samples: context.samples - planned.pilotEvaluations,
    });
    planned = {
      ...planned,
      pilotEvaluations: planned.pilotEvaluations + evaluations,
      extensions: [...planned.extensions, plan],
    };
  }
  const exactEstimates = yield* exactTargets(runBefore(0, planned));
  return { plan: { ...planned, exactEstimates }, evaluations: planned.pilotEvaluations };
}

export function sampler(planned: ModelPlan): Sampler {
  const { model, samplerFor } = runBefore(planned.extensions.length, planned);
  return samplerFor(model);
}

function meanOf(planned: ModelPlan, tally: Tally, output: number): Estimate {
  const { input, findings, countsUndefined, sightings } = planned;
  const model = modelOf(input);
  const secondOpinion = findings.secondOpinions?.[output];
  const drawn = estimateMean(tally, model.evaluator.outputs[output].name, input, { secondOpinion });
  const mean = withLogic(drawn, findings, tally);
  const estimate = withDoubts(mean, findings.doubts, tally, output);
  if (!countsUndefined) return estimate;
  return judgeUndefined(estimate, { model, output, tally, sighting: sightings[output] });
}

export function summarise(planned: ModelPlan, tally: Tally): Summary {
  const { input, method, proposal, findings, pilotEvaluations, resamplingSeed } = planned;
  const run = runBefore(0, planned);
  const { outputs } = run.model.evaluator;
  const means = new Map(outputs.map(({ name }, k) => [name, meanOf(planned, tally, k)]));
  const summary = summaryOf(tally, input, means, resamplingSeed, findings.doubts);
  const further = extensionsOf(input).flatMap((extension, k) => {
    const estimatesOf = extension.estimator(run, tally, planned.extensions[k]);
    return [...means].flatMap(([name, mean], index) =>
      estimatesOf({ name, index, doubts: doubtsAbout(name, findings.doubts) }).map(
        ([key, estimate]) => [key, derive(estimate, [mean], "output")] as const,
      ),
    );
  });
  const estimates = {
    ...summary.estimates,
    ...Object.fromEntries(further),
    ...planned.exactEstimates,
  };
  return {
    ...summary,
    method: findings.description,
    estimates,
    details: { pilotEvaluations, ...findings.details },
    charts: () => [
      ...proposalCharts(run.model, (model) => methodNamed(method).sampler(model, proposal)),
      ...extensionsOf(input).flatMap((extension) => extension.charts?.(run, estimates) ?? []),
    ],
  };
}
