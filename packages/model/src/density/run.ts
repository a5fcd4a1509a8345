import {
  estimateOutput,
  InputError,
  scratchColumns,
  warned,
  type Estimate,
  type Pilot,
  type PlanContext,
  type Planned,
  type Sampler,
  type Summary,
  type Tally,
  type Warning,
} from "@is/core";
import { samplesForCode } from "@is/variables";
import { estimateMean, keptFor, summaryOf } from "../estimation/estimation.js";
import { checkSummaries } from "../estimation/summaries.js";
import type { Findings } from "../methods/method.js";
import { planCells, proposalOf, type Cells } from "../methods/partition/cells.js";
import { warning } from "../warnings.js";
import type { DensityInput } from "./input.js";
import { buildTarget, CONSTANT } from "./target.js";

export interface DensityPlan {
  readonly input: DensityInput;
  readonly cells: Cells;
  readonly findings: Findings;
  readonly pilotEvaluations: number;
  /** Below this log density, an output that overflows counts as 0. */
  readonly negligible: number;
  readonly resamplingSeed: number;
}

/** The constant 1, whose integration estimate is the density's integral. */
const ONE = "\0one";
/** The share of draws that follow the density alone, and so measure its integral. */
const DENSITY_SHARE = 0.2;
/** How far below its peak a log density is negligible. */
const NEGLIGIBLE = 600;
/** Standard errors by which the integral of a normalised density may miss 1. */
const SLACK = 4.5;

export function defaultSamples(input: DensityInput): number {
  const { domain, evaluator } = buildTarget(input);
  if (evaluator.codeCost) return samplesForCode(evaluator.codeCost);
  return domain.length > 2 ? 1_000_000 : 100_000;
}

export function* pilot(input: DensityInput, context: PlanContext): Pilot<Planned<DensityPlan>> {
  const { domain, path, evaluator, logDensity } = buildTarget(input);
  checkSummaries(input, evaluator.outputs);
  let peak = -Infinity;
  const { cells, evaluations, ...findings } = yield* planCells(
    {
      domain,
      outputs: evaluator.outputs.length,
      normalized: input.normalized ?? false,
      densityShare: DENSITY_SHARE,
      evaluate(points, logs, out) {
        logDensity(points, logs);
        evaluator.evaluate(points, out);
        for (const log of logs) peak = Math.max(peak, log);
      },
    },
    input.proposal ?? { method: "partition" },
    context,
  );
  if (peak === -Infinity)
    throw new InputError(
      `The density is 0 at all ${evaluations} points tried. Narrow the domain to where it is ` +
        "positive; if it underflows, write it as a logDensity.",
      path,
    );
  const resamplingSeed = context.rng.fork("resample").uniform();
  const negligible = peak - NEGLIGIBLE;
  return {
    plan: { input, cells, findings, pilotEvaluations: evaluations, negligible, resamplingSeed },
    evaluations,
  };
}

export function sampler({ input, cells, negligible }: DensityPlan): Sampler {
  const { domain, evaluator, cost, logDensity, settle } = buildTarget(input);
  const proposal = proposalOf(cells);
  const parts = proposal.components ?? [{ share: 1, proposal }];
  const [columns, scratch] = [scratchColumns(domain.length), scratchColumns(1)];
  return {
    outputs: [...evaluator.outputs, { name: ONE, range: [1, 1] }],
    normalization: input.normalized ? "normalized" : "unnormalized",
    strata: parts.map(({ share }) => share),
    keepDraws: keptFor(input).keepDraws,
    cost: cost + 50 * domain.length,
    sample(rng, { size, stratum, logWeights: [logWeights], outputs }) {
      const [points, [logProposal]] = [columns(size), scratch(size)];
      const values = outputs.slice(0, -1);
      parts[stratum].proposal.draw(rng, points);
      logDensity(points, logWeights);
      evaluator.evaluate(points, values);
      outputs[values.length].fill(1);
      settle(points, { values, paths: evaluator.paths }, { logs: logWeights, negligible });
      proposal.addLogDensity(points, logProposal.fill(0));
      for (let i = 0; i < size; i++) if (logWeights[i] > -Infinity) logWeights[i] -= logProposal[i];
    },
  };
}

/** The mean weight. It estimates the integral whether or not that is 1, so the tally is read as partial. */
function integralOf(tally: Tally, doubts: Findings["doubts"]): Estimate {
  // The range of ONE bounds its mean under the density, and would clip the integral's interval to 1.
  const outputs = tally.layout.outputs.map((output) =>
    output.name === ONE ? { ...output, range: [0, Infinity] as const } : output,
  );
  const layout = { ...tally.layout, outputs, normalization: "partial" as const };
  const options = { estimator: "integration", doubts };
  return { ...estimateOutput({ ...tally, layout }, ONE, options), gain: null };
}

function falseClaim({ value, stdError }: Estimate): Warning | null {
  if (value !== null && Math.abs(value - 1) <= SLACK * (stdError ?? Infinity) + 1e-9) return null;
  const message =
    `The density is said to be normalized, but it integrates to ${value?.toPrecision(5)} ± ` +
    `${stdError?.toPrecision(2)} over the domain. Correct it, or remove normalized.`;
  return warning("not-normalized", "unreliable", message);
}

export function summarise(planned: DensityPlan, tally: Tally): Summary {
  const { input, findings, pilotEvaluations, resamplingSeed } = planned;
  const { doubts } = findings;
  const integral = integralOf(tally, doubts);
  const means = new Map(
    Object.keys(input.outputs).map((name) => [name, estimateMean(tally, name, input, { doubts })]),
  );
  const summary = summaryOf(tally, input, means, resamplingSeed, doubts);
  const flag = input.normalized && falseClaim(integral);
  const all = Object.entries({
    ...summary.estimates,
    ...(!input.normalized && { [CONSTANT]: integral }),
  });
  return {
    ...summary,
    method: findings.description,
    estimates: Object.fromEntries(all.map(([name, estimate]) => [name, warned(estimate, flag)])),
    details: { pilotEvaluations, ...findings.details },
  };
}
