import type { Density, Proposal } from "../contracts/density.js";
import type { Estimate, Result } from "../contracts/estimate.js";
import type { Estimator } from "../contracts/estimator.js";
import { weightDiagnostics } from "../diagnostics/weights.js";
import { InputError } from "../errors.js";
import { estimateAll } from "../estimators/estimate-output.js";
import { pointwise, type Point } from "../proposals/density.js";
import type { RunOptions } from "../sampling/budget.js";
import { importanceSampler } from "../sampling/importance-sampler.js";
import { solve } from "./solve.js";

export interface Estimation<Dimension extends number, Name extends string> extends RunOptions {
  readonly target: Density;
  readonly proposal: Proposal & { readonly dimension: Dimension };
  /** Functions whose expectations are wanted. */
  readonly outputs?: { readonly [name in Name]?: (point: Point<Dimension>) => number };
  /** Conditions whose probabilities are wanted. */
  readonly events?: { readonly [name in Name]?: (point: Point<Dimension>) => boolean };
  readonly estimator?: string | Estimator;
}

const USUAL_SAMPLES = 100_000;

/** Expectations and probabilities under a target, from the draws of a proposal. */
export function estimate<Dimension extends number, Name extends string>(
  options: Estimation<Dimension, Name>,
): Result & { readonly estimates: Readonly<Record<Name, Estimate>> } {
  const { target, proposal, estimator } = options;
  type Functions = Record<string, (point: Point<Dimension>) => number | boolean>;
  const outputs = Object.entries((options.outputs ?? {}) as Functions);
  const events = Object.entries((options.events ?? {}) as Functions);
  const all = [...outputs, ...events];
  if (all.length === 0 || new Map(all).size < all.length)
    throw new InputError("Give at least one output or event, each with a name of its own.", [
      "outputs",
    ]);
  const functions = all.map(([, of]) => pointwise<Dimension>(proposal.dimension, of));
  const sampler = importanceSampler({
    target,
    proposal,
    outputs: all.map(([name], j) => (j < outputs.length ? { name } : { name, range: [0, 1] })),
    evaluate: (points, out) => functions.forEach((evaluate, j) => evaluate(points, out[j])),
  });
  return solve(
    {
      name: "core/estimate",
      defaultSamples: () => USUAL_SAMPLES,
      plan: () => ({ plan: null, evaluations: 0 }),
      sampler: () => sampler,
      summarise: (_, tally) => ({
        method: "given proposal",
        estimates: estimateAll(tally, { estimator }),
        diagnostics: weightDiagnostics(tally),
        details: {},
      }),
    },
    null,
    options,
  );
}
