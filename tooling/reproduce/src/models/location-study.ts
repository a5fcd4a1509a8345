// Hesterberg's study of robust estimates of location (section 4.4.3), for samples of 20.
import { cauchy, mixture, normal, product, type Points, type Proposal } from "@is/core";

const SIZE = 20;
const TRIMMED = 2;
/** The median absolute deviation of a standard normal. */
const NORMAL_MAD = 0.6745;

/** A standard normal over twice a uniform. */
const slash: Proposal = {
  dimension: 1,
  normalized: true,
  draw(rng, [x]) {
    rng.fillNormal(x);
    for (let i = 0; i < x.length; i++) x[i] /= 2 * rng.uniform();
  },
  addLogDensity([x], sum) {
    for (let i = 0; i < x.length; i++) {
      const u = 2 * x[i] ** 2;
      sum[i] += Math.log((u > 0 ? -Math.expm1(-u) / u : 1) / Math.sqrt(2 * Math.PI));
    }
  },
};

/** Independent copies of a proposal on the line. */
const sampleOf = (one: Proposal): Proposal => product(Array<Proposal>(SIZE).fill(one));

export const FAMILIES = {
  normal: sampleOf(normal({ mean: 0, sd: 1 })),
  Cauchy: sampleOf(cauchy({ location: 0, scale: Math.SQRT1_2 })),
  slash: sampleOf(slash),
  contaminated: sampleOf(
    mixture([
      { share: 0.9, proposal: normal({ mean: 0, sd: 1 }) },
      { share: 0.1, proposal: normal({ mean: 0, sd: 3 }) },
    ]),
  ),
};

export const STATISTICS = ["mean", "10% trim", "median", "Huber2", "Huber1"] as const;

const medianOf = (sorted: Float64Array) => (sorted[SIZE / 2 - 1] + sorted[SIZE / 2]) / 2;

function trimmedMean(sorted: Float64Array, cut: number): number {
  let sum = 0;
  for (let j = cut; j < SIZE - cut; j++) sum += sorted[j];
  return sum / (SIZE - 2 * cut);
}

/** One step of Huber's estimate (4.76): values further than `reach` from the median weigh less. */
function huber(sample: Float64Array, median: number, reach: number): number {
  let [sum, total] = [0, 0];
  for (const x of sample) {
    const weight = Math.min(1, reach / Math.abs(x - median));
    sum += weight * x;
    total += weight;
  }
  return sum / total;
}

/** Fills a column for each of `STATISTICS` with its squared error. Every family is centred on 0. */
export function squaredErrors(points: Points, out: readonly Float64Array[]): void {
  const sample = new Float64Array(SIZE);
  const distances = new Float64Array(SIZE);
  for (let i = 0; i < points[0].length; i++) {
    for (let j = 0; j < SIZE; j++) sample[j] = points[j][i];
    const median = medianOf(sample.sort());
    for (let j = 0; j < SIZE; j++) distances[j] = Math.abs(sample[j] - median);
    const spread = medianOf(distances.sort()) / NORMAL_MAD;
    out[0][i] = trimmedMean(sample, 0) ** 2;
    out[1][i] = trimmedMean(sample, TRIMMED) ** 2;
    out[2][i] = median ** 2;
    out[3][i] = huber(sample, median, 2 * spread) ** 2;
    out[4][i] = huber(sample, median, spread) ** 2;
  }
}
