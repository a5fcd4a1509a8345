import type { Density, Proposal } from "../contracts/density.js";
import type { Estimate, Result } from "../contracts/estimate.js";
import type { Output, Sampler } from "../contracts/sampler.js";
import { weightDiagnostics } from "../diagnostics/weights.js";
import { pointwise, type Point } from "../proposals/density.js";
import type { RunOptions } from "../sampling/budget.js";
import { importanceSampler } from "../sampling/importance-sampler.js";
import type { WeightedOutput } from "../sampling/weight-columns.js";
import { solve } from "../solving/solve.js";
import { requireKnown } from "../suggest.js";
import { estimateAll, type EstimateOptions } from "./estimate-output.js";
import { estimators } from "./estimators.js";
import { liftFunctions, type PointFunctions } from "./point-functions.js";

export interface EstimatorRun
  extends RunOptions, Pick<EstimateOptions, "estimator" | "interval" | "bias"> {}

/** One of the two, as in `WeightedOutput`. */
interface OwnWeight<Dimension extends number> {
  readonly inputs?: readonly number[];
  readonly logWeight?: (point: Point<Dimension>) => number;
}

export interface Estimation<Dimension extends number, Name extends string>
  extends EstimatorRun, PointFunctions<Dimension, Name> {
  readonly target: Density;
  readonly proposal: Proposal & { readonly dimension: Dimension };
  /** For an output or event, the only inputs that it depends on, or its conditional log weight. */
  readonly weights?: { readonly [name in NoInfer<Name>]?: OwnWeight<Dimension> };
}

const USUAL_SAMPLES = 100_000;

const SHARED_OPTIONS: readonly (keyof (EstimatorRun & PointFunctions<1, string>))[] = [
  "outputs",
  "events",
  "estimator",
  "interval",
  "bias",
  "samples",
  "relativeError",
  "seed",
  "keepDraws",
];

/** Refuses an option that is neither shared nor one of the call's `own`: it would do nothing. */
export function requireKnownOptions(options: object, own: readonly string[]): void {
  requireKnown(options, [...own, ...SHARED_OPTIONS]);
}

/** Runs a sampler that needs no pilot, and estimates all its outputs. */
export function solveSampler(
  sampler: Sampler,
  { name, method }: { name: string; method: string },
  options: EstimatorRun,
): Result {
  const { estimator, interval, bias } = options;
  const chosen = typeof estimator === "string" ? estimators.get(estimator) : estimator;
  const kept = {
    ...(chosen?.needsDraws && { keepDraws: true }),
    ...(chosen?.needsMetaweights && { keepMetaweights: true }),
  };
  return solve(
    {
      name,
      defaultSamples: () => USUAL_SAMPLES,
      plan: () => ({ plan: null, evaluations: 0 }),
      sampler: () => ({ ...sampler, ...kept }),
      summarise: (_, tally) => ({
        method,
        estimates: estimateAll(tally, { estimator, interval, bias }),
        diagnostics: weightDiagnostics(tally),
        details: {},
      }),
    },
    null,
    options,
  );
}

function withWeights<Dimension extends number>(
  outputs: readonly Output[],
  dimension: Dimension,
  weights: Readonly<Record<string, OwnWeight<Dimension> | undefined>>,
): WeightedOutput[] {
  const own = new Map(Object.entries(weights));
  const names = outputs.map(({ name }) => name);
  requireKnown(weights, names, "output or event", ["weights"]);
  return outputs.map((output) => {
    const { inputs, logWeight } = own.get(output.name) ?? {};
    return { ...output, inputs, logWeight: logWeight && pointwise(dimension, logWeight) };
  });
}

/** Expectations and probabilities under a target, from the draws of a proposal. */
export function estimate<Dimension extends number, Name extends string>(
  options: Estimation<Dimension, Name>,
): Result & { readonly estimates: Readonly<Record<Name, Estimate>> } {
  requireKnownOptions(options, ["target", "proposal", "weights"]);
  const { target, proposal, weights = {} } = options;
  const { outputs, evaluate } = liftFunctions<Dimension, Name>(proposal.dimension, options);
  const sampler = importanceSampler({
    target,
    proposal,
    outputs: withWeights<Dimension>(outputs, proposal.dimension, weights),
    evaluate,
  });
  return solveSampler(sampler, { name: "core/estimate", method: "given proposal" }, options);
}
