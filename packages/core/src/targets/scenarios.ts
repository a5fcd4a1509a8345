import type { Density, Proposal } from "../contracts/density.js";
import type { Estimate } from "../contracts/estimate.js";
import type { PointSampler } from "../contracts/sampler.js";
import { shown, withFindings, type Finding } from "../diagnostics/verdict.js";
import { effectiveSize, meanWeightCheck, pooled } from "../diagnostics/weights.js";
import { InputError } from "../errors.js";
import {
  estimateOutput,
  outputIndex,
  type EstimateOptions,
} from "../estimators/estimate-output.js";
import { logWeights } from "../proposals/log-weights.js";
import { weightColumnsOf } from "../tally/layout.js";
import type { Tally } from "../tally/tally.js";
import { append, leadingOutputs } from "./append.js";

export interface Scenarios {
  /** The distribution that the sampler's weights lead to. */
  readonly target: Proposal;
  /** Other normalised targets. Each must be 0 wherever `target` is. */
  readonly scenarios: readonly { readonly name: string; readonly target: Density }[];
  /** How many of the sampler's outputs to reweight, from the first. The default is all. */
  readonly outputs?: number;
}

/** Adds each output under each other target, as `OUTPUT@NAME` (Hesterberg 1988, §4.4). */
export function withScenarios(sampler: PointSampler, options: Scenarios): PointSampler {
  const { target, scenarios } = options;
  const sources = leadingOutputs(sampler, options.outputs);
  const ratios = scenarios.map(({ name, target: other }) => {
    if (other.normalized && other.dimension === target.dimension) return logWeights(other, target);
    const message = `Give a normalised density of ${target.dimension} dimensions, like the target.`;
    throw new InputError(message, ["scenarios", name]);
  });
  const first = weightColumnsOf(sampler);
  const outputs = scenarios.flatMap(({ name }, s) =>
    sources.map((output) => ({ ...output, name: `${output.name}@${name}`, weight: first + s })),
  );
  return append(sampler, outputs, 20 * scenarios.length, (points, batch, added) => {
    const [base] = batch.logWeights;
    ratios.forEach((ratio, s) => {
      const column = added.logWeights[s];
      ratio(points, column);
      for (let i = 0; i < base.length; i++)
        column[i] = base[i] === -Infinity ? -Infinity : column[i] + base[i];
    });
    added.outputs.forEach((column, k) => column.set(batch.outputs[k % sources.length]));
  });
}

/** Weights with no known bound need more effective draws than others: for `ok`, and for `caution`. */
const EFFECTIVE_DRAWS = [200, 30] as const;
/** An output is rare if it is 0 on all but this share of the target. */
const RARE = 0.01;
const NEARER = "Run this scenario as a problem of its own, or use a proposal that covers it.";

export interface ScenarioOptions extends EstimateOptions {
  /** The scenario's probability of points that the sampler's target rules out. */
  readonly uncovered?: number;
}

function lacksSupport({ stdError }: Estimate, span: number, uncovered: number): Finding | null {
  if (uncovered === 0 || uncovered * span < 0.1 * (stdError ?? 0)) return null;
  return {
    verdict: "unreliable",
    code: "missed-support",
    message: `This scenario gives probability ${shown(uncovered)} to values that the sample cannot contain. ${NEARER}`,
  };
}

function tooFar(effective: number, count: number): Finding | null {
  const [caution, unreliable] = EFFECTIVE_DRAWS;
  if (effective >= caution) return null;
  return {
    verdict: effective < unreliable ? "unreliable" : "caution",
    code: "far-target",
    message:
      `This scenario is far from the sample: about ${shown(effective)} of the ${count} draws count, ` +
      `and ${caution} are needed. The error bar shrinks as the draws that matter go missing. ${NEARER}`,
  };
}

const UNCHECKED: Finding = {
  verdict: "caution",
  code: "unchecked-scenario",
  message:
    "The output is rare, and this scenario may favour a way for it to happen that the sample never " +
    "visits. No independent estimate rules that out. Use more samples or fewer scenarios.",
};

/**
 * Quasi-random blocks are even only where they have draws. Reweighting moves the variance out to
 * where few blocks have any, so their spread understates it: the draws' own error is then the floor.
 */
function withoutEvenness(tally: Tally, output: number, options: EstimateOptions): Estimate {
  const fromBlocks = estimateOutput(tally, output, options);
  if (tally.layout.blockSize === undefined) return fromBlocks;
  const singly: Tally = {
    ...tally,
    layout: { ...tally.layout, blockSize: undefined },
    outputs: tally.outputs.map((each) => ({ ...each, observations: each.strata })),
  };
  const fromDraws = estimateOutput(singly, output, options);
  return (fromDraws.relativeError ?? 0) > (fromBlocks.relativeError ?? 0) ? fromDraws : fromBlocks;
}

/**
 * The estimate of an output that `withScenarios` added. A rare output's draws cannot show what they
 * missed, so it is `ok` only with a second opinion.
 */
export function estimateScenario(
  tally: Tally,
  name: string,
  options: ScenarioOptions = {},
): Estimate {
  const output = outputIndex(tally, name);
  const estimate = withoutEvenness(tally, output, options);
  const moments = pooled(tally, output);
  const [least, most] = tally.layout.outputs[output].range ?? [-Infinity, Infinity];
  const support = lacksSupport(estimate, Math.max(-least, most), options.uncovered ?? 0);
  if (!estimate.diagnostics) return withFindings(estimate, [support]);

  const { normalization } = tally.layout;
  const logTotal =
    normalization === "unnormalized" ? Math.log(moments.meanWeight) : -moments.weightScale;
  const isRare = Math.log(moments.hitWeight / moments.count) - logTotal < Math.log(RARE);
  // A proposal aimed at an event need not cover the bulk, so then only the hits are counted.
  const restsOnBulk =
    estimate.estimator !== "integration" ||
    (!isRare && normalization === "normalized" && !meanWeightCheck(tally, output).agrees);
  const effective = Math.min(
    estimate.diagnostics.effectiveHits,
    restsOnBulk ? effectiveSize(moments) : Infinity,
  );
  return withFindings(estimate, [
    support,
    tooFar(effective, tally.count),
    isRare && !options.secondOpinion ? UNCHECKED : null,
  ]);
}
