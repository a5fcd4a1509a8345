import {
  ask,
  createColumns,
  type Pilot,
  type Planned,
  type PointSampler,
  type Rng,
} from "@is/core";
import type { Score } from "@is/core/targets";
import { sumOf } from "@is/math";

/** A pilot whose mean weight is further than this from 1 has not seen the target's bulk. */
const MEAN_WEIGHT_SLACK = 0.25;
/** A baseline that saves less than this share of the mean square is not worth hiding the hits for. */
const LEAST_SAVING = 0.02;

/** The baselines of least variance, E[W²s²h] / E[W²s²], from a pilot of about `draws` draws. */
export function* fitBaselines(
  rng: Rng,
  sampler: PointSampler,
  options: {
    readonly scores: readonly { readonly score: Score }[];
    readonly outputs: number;
    readonly draws: number;
  },
): Pilot<Planned<number[][]>> {
  const { scores, draws } = options;
  const sources = sampler.outputs.slice(0, options.outputs);
  const weightColumns =
    1 + sampler.outputs.reduce((last, { weight = 0 }) => Math.max(last, weight), 0);
  const sums = scores.map(() => sources.map(() => ({ total: 0, first: 0, second: 0 })));
  const shares = sampler.strata ?? [1];
  const fits =
    sampler.normalization === "normalized" && (sampler.blockSize ?? 10) * shares.length <= draws;
  let [evaluations, meanWeight] = [0, 0];
  for (const [stratum, share] of fits ? shares.entries() : []) {
    const size = sampler.blockSize ?? Math.floor(draws / shares.length);
    const logWeights = createColumns(weightColumns, size);
    const outputs = createColumns(sampler.outputs.length, size);
    const batch = { size, stratum, logWeights, outputs };
    const points = yield* ask(size, () => sampler.sample(rng, batch), rng);
    const weights = logWeights[0].map(Math.exp);
    const slopes = new Float64Array(size);
    evaluations += size;
    meanWeight += (share / size) * sumOf(weights);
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
  return { plan: baselines, evaluations };
}
