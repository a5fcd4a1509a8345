import { createColumns, scratchColumns } from "../columns.js";
import type { PointSampler } from "../contracts/sampler.js";
import type { Rng } from "../random/rng.js";
import { sharesOf, weightColumnsOf } from "../tally/layout.js";
import { append, leadingOutputs } from "./append.js";
import type { Score } from "./score.js";

export interface Derivatives {
  readonly scores: readonly { readonly name: string; readonly score: Score }[];
  /** How many of the sampler's outputs to differentiate, from the first. The default is all. */
  readonly outputs?: number;
  /** For each score, a constant to take from each output. It must not come from the same draws. */
  readonly baselines?: readonly (readonly number[])[];
}

/**
 * Adds `d(OUTPUT)/d(NAME)`, whose mean is that derivative: E[(h − c) · score] for any baseline c,
 * as a score has mean 0 (Hesterberg 1988, §4.4).
 */
export function withDerivatives(sampler: PointSampler, options: Derivatives): PointSampler {
  const { scores, baselines } = options;
  const sources = leadingOutputs(sampler, options.outputs);
  const outputs = scores.flatMap(({ name }) =>
    sources.map((output) => ({ name: `d(${output.name})/d(${name})` })),
  );
  const scratch = scratchColumns(1);
  return append(sampler, outputs, 40 * scores.length, (points, batch, added) => {
    const [slopes] = scratch(batch.size);
    scores.forEach(({ score }, s) => {
      score(points, slopes);
      for (let k = 0; k < sources.length; k++) {
        const [values, out] = [batch.outputs[k], added.outputs[s * sources.length + k]];
        const baseline = baselines?.[s][k] ?? 0;
        for (let i = 0; i < out.length; i++)
          out[i] = values[i] === baseline ? 0 : (values[i] - baseline) * slopes[i];
      }
    });
  });
}

/** A pilot whose mean weight is further than this from 1 has not seen the target's bulk. */
const MEAN_WEIGHT_SLACK = 0.25;
/** A baseline that saves less than this share of the mean square is not worth hiding the hits for. */
const LEAST_SAVING = 0.02;

/** The baselines of least variance, E[W²s²h] / E[W²s²], from a pilot of about `draws` draws. */
export function fitBaselines(
  rng: Rng,
  sampler: PointSampler,
  options: Omit<Derivatives, "baselines"> & { readonly draws: number },
): { baselines: number[][]; evaluations: number } {
  const { scores, draws } = options;
  const sources = leadingOutputs(sampler, options.outputs);
  const sums = scores.map(() => sources.map(() => ({ total: 0, first: 0, second: 0 })));
  const shares = sharesOf(sampler);
  const fits =
    sampler.normalization === "normalized" && (sampler.blockSize ?? 10) * shares.length <= draws;
  let [evaluations, meanWeight] = [0, 0];
  for (const [stratum, share] of fits ? shares.entries() : []) {
    const size = sampler.blockSize ?? Math.floor(draws / shares.length);
    const logWeights = createColumns(weightColumnsOf(sampler), size);
    const outputs = createColumns(sampler.outputs.length, size);
    const points = sampler.sample(rng, { size, stratum, logWeights, outputs });
    const weights = logWeights[0].map(Math.exp);
    const slopes = new Float64Array(size);
    evaluations += size;
    meanWeight += (share / size) * weights.reduce((sum, weight) => sum + weight, 0);
    scores.forEach(({ score }, s) => {
      score(points, slopes);
      sums[s].forEach((sum, k) => {
        for (let i = 0; i < size; i++) {
          if (weights[i] === 0) continue;
          const square = (share / size) * (weights[i] * slopes[i]) ** 2;
          sum.total += square;
          sum.first += square * outputs[k][i];
          sum.second += square * outputs[k][i] ** 2;
        }
      });
    });
  }
  const isSound = Math.abs(meanWeight - 1) < MEAN_WEIGHT_SLACK;
  const baselines = sums.map((row) =>
    row.map(({ total, first, second }) =>
      isSound && (first / total) * (first / second) > LEAST_SAVING ? first / total : 0,
    ),
  );
  return { baselines, evaluations };
}
