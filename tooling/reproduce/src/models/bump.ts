// Yu, Lu and Li's example 5.1: an integral over a cube, with a proposal that vanishes at its faces.
import {
  defensive,
  importanceSampler,
  normalCdf,
  product,
  uniform,
  type Proposal,
  type Sampler,
} from "@is/core";

const DIMENSION = 5;
const phi = (z: number): number => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
const EDGE = phi(1);
/** The paper prints φ(0.5) for φ(1), which would make this negative. */
const BETA = 1 / (normalCdf(1) - 0.5 - EDGE);
const bump = (x: number): number => BETA * (phi(2 * x) - EDGE);
const PEAK = bump(0);

const cube = product(Array.from({ length: DIMENSION }, () => uniform({ min: -0.5, max: 0.5 })));

const bumps: Proposal = {
  dimension: DIMENSION,
  normalized: true,
  addLogDensity(points, sum) {
    for (let i = 0; i < sum.length; i++) {
      let density = 1;
      for (const column of points) density *= bump(column[i]);
      sum[i] += Math.log(density);
    }
  },
  draw(rng, points) {
    const uniforms = new Float64Array(512);
    for (const column of points)
      for (let filled = 0; filled < column.length;) {
        rng.fillUniform(uniforms);
        for (let j = 0; j < uniforms.length && filled < column.length; j += 2)
          if (uniforms[j + 1] * PEAK < bump(uniforms[j] - 0.5))
            column[filled++] = uniforms[j] - 0.5;
      }
  },
};

/** Samples the integrand (5.1), whose integral is 1. As in the paper, a mixture is not stratified. */
export function bumpSampler(defensiveShare: number): Sampler {
  return importanceSampler({
    target: cube,
    proposal: { ...defensive<Proposal>(bumps, cube, defensiveShare), components: undefined },
    outputs: [{ name: "f" }],
    evaluate(points, [out]) {
      for (let i = 0; i < out.length; i++) {
        let [smooth, stepped] = [1, 1];
        for (const column of points) {
          const height = bump(column[i]);
          smooth *= height;
          stepped *= height + (Math.abs(column[i]) <= 0.25 ? -1e-3 : 1e-3);
        }
        out[i] = 0.8 * smooth + 0.2 * stepped;
      }
    },
  });
}
