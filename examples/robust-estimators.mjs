// The study of robust estimators in Hesterberg (1988), section 4.4.3: the mean squared error of five
// estimates of a centre, from 20 observations, under four distributions. Every simulated data set
// counts towards all four. Run it with: node examples/robust-estimators.mjs [DATA_SETS]
import { cauchy, mixture, normal, normalQuantile, polysample } from "@is/core";

const SIZE = 20;
const standard = normal({ mean: 0, sd: 1 });

/** Normal over uniform, halved. */
const slash = {
  draw(rng, [x]) {
    const uniforms = new Float64Array(x.length);
    rng.fillNormal(x);
    rng.fillUniform(uniforms);
    for (let i = 0; i < x.length; i++) x[i] /= 2 * uniforms[i];
  },
  addLogDensity([x], sum) {
    for (let i = 0; i < x.length; i++) {
      const square = 4 * x[i] ** 2;
      const shape = square > 0 ? -Math.expm1(-square / 2) / square : 0.5;
      sum[i] += Math.log((2 * shape) / Math.sqrt(2 * Math.PI));
    }
  },
};

/** A data set of independent observations. */
const dataSet = (observation) => ({
  dimension: SIZE,
  normalized: true,
  draw: (rng, points) => points.forEach((column) => observation.draw(rng, [column])),
  addLogDensity: (points, sum) =>
    points.forEach((column) => observation.addLogDensity([column], sum)),
});

const distributions = {
  normal: dataSet(standard),
  cauchy: dataSet(cauchy({ location: 0, scale: Math.SQRT1_2 })),
  slash: dataSet(slash),
  contaminated: dataSet(
    mixture([
      { share: 0.9, proposal: standard },
      { share: 0.1, proposal: normal({ mean: 0, sd: 3 }) },
    ]),
  ),
};

const total = (x) => x.reduce((sum, value) => sum + value, 0);
const mean = (x) => total(x) / x.length;
const trimmed = (x, cut) => mean(x.toSorted().subarray(cut, SIZE - cut));
const median = (x) => trimmed(x, SIZE / 2 - 1);

/** (4.76) and (4.77). The spread is MAD / 0.6745, which is the standard deviation of a normal. */
function huber(x, k) {
  const centre = median(x);
  const distances = x.map((value) => Math.abs(value - centre));
  const spread = median(distances) / normalQuantile(0.75);
  const weights = distances.map((distance) => Math.min(1, (k * spread) / distance));
  return total(x.map((value, i) => value * weights[i])) / total(weights);
}

const outputs = {
  mean: (x) => mean(x) ** 2,
  trimmed: (x) => trimmed(x, SIZE / 10) ** 2,
  median: (x) => median(x) ** 2,
  huber2: (x) => huber(x, 2) ** 2,
  huber1: (x) => huber(x, 1) ** 2,
};

const samples = Number(process.argv[2] ?? 40_000);
const { estimates } = polysample({ distributions, outputs, samples, seed: 1 });

// The mean's true error is infinite under the Cauchy and the slash.
for (const [name, { value, stdError, verdict }] of Object.entries(estimates))
  console.log(name.padEnd(22), value.toPrecision(4), "±", stdError.toPrecision(2), verdict);
