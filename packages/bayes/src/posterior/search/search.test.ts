import { allowSimulators } from "@is/core";
import { afterEach, describe, expect, it } from "vitest";
import { posterior, type PosteriorInput } from "../problem.js";

const prior = (sd: number, size?: number) => ({ dist: "normal", mean: 0, sd, size }) as const;
const logNormal = (x: number, mean: number, sd: number): number =>
  -0.5 * ((x - mean) / sd) ** 2 - Math.log(sd * Math.sqrt(2 * Math.PI));

/** ∫ exp(f) over [−reach, reach], by the midpoint rule. */
function integral(f: (x: number) => number, reach: number, count: number): number {
  const width = (2 * reach) / count;
  let sum = 0;
  for (let i = 0; i < count; i++) sum += Math.exp(f(width * (i + 0.5) - reach));
  return sum * width;
}

/** The evidence is short by the mass of any mode that is missed. */
function expectEvidence(input: PosteriorInput, samples: number, evidence: number) {
  const result = posterior({ ...input, samples, seed: 1 });
  const { value, stdError, warnings } = result.estimates.logEvidence;
  expect(warnings).toEqual([]);
  expect(stdError).toBeLessThan(0.025);
  expect(Math.abs(value! - Math.log(evidence))).toBeLessThan(4 * stdError!);
  expect(result.evaluations).toBe(samples);
  return result;
}

/** The evidence of a normal term with this centre and sd in each of `size` coordinates of sd 3. */
const term = (centre: number, sd: number, size: number): number =>
  Math.exp(size * logNormal(centre, 0, Math.hypot(3, sd)));
const [BROAD, NARROW] = ["sum(normal_lpdf(-1, b, 1))", "sum(normal_lpdf(2, b, 0.02))"];

afterEach(() => allowSimulators(undefined));

describe("the search for modes", () => {
  it.each([
    { logLikelihood: `log_sum_exp(${BROAD}, ${NARROW} + 1)` },
    { logLikelihood: `log(exp(${BROAD}) + exp(1) * exp(${NARROW}))` },
    { logLikelihood: `max(${BROAD}, ${NARROW} + 1)` },
    { logLikelihood: `norm(b - 2) < 0.2 ? ${NARROW} + 1 : ${BROAD}` },
    { logLikelihood: "0", logPrior: `logAddExp(${BROAD}, ${NARROW} + 1)` },
  ])("finds the narrow term of %j", (fields) => {
    const evidence = term(-1, 1, 5) + Math.E * term(2, 0.02, 5);
    expectEvidence({ parameters: { b: prior(3, 5) }, ...fields }, 3000, evidence);
  });

  it("finds each way to put spikes on slabs", () => {
    const logLikelihood = "sum(logAddExp(normal_lpdf(0, b, 0.001), normal_lpdf(0, b, 2)))";
    const evidence = (term(0, 0.001, 1) + term(0, 2, 1)) ** 3;
    expectEvidence({ parameters: { b: prior(3, 3) }, logLikelihood }, 5000, evidence);
  });

  it("finds each row's own peak", () => {
    const y = [-4, 0.5, 3];
    const row = (b: number, each: number) => Math.log(0.2 + Math.exp(logNormal(each, b, 0.002)));
    const f = (b: number) => y.reduce((sum, each) => sum + row(b, each), logNormal(b, 0, 3));
    const logLikelihood = "log(0.2 + exp(normal_lpdf(y, b, 0.002)))";
    expectEvidence(
      { parameters: { b: prior(3) }, data: { y }, logLikelihood },
      4000,
      integral(f, 15, 30_000),
    );
  });

  it("finds a frequency's aliases, or says how many samples would", { tags: ["sweep"] }, () => {
    const input = { parameters: { b: prior(1) }, logLikelihood: "30 * cos(25 * b)" };
    const evidence = integral((b) => 30 * Math.cos(25 * b) + logNormal(b, 0, 1), 7, 5000);
    const { warnings } = posterior({ ...input, samples: 1500, seed: 1 }).estimates.logEvidence;
    const { message } = warnings.find(({ code }) => code === "unsearched")!;
    expectEvidence(input, Number(/about (\d+) samples/.exec(message)![1]), evidence);
  });

  it("finds every labelling of a mixture", () => {
    const y = [-3, -3.1, 0.5, 0.4, 4, 4.1];
    // The clusters lie so far apart that each labelling is a product of three integrals.
    const cluster = (k: number) =>
      integral(
        (m) => logNormal(m, 0, 3) + logNormal(y[k], m, 0.1) + logNormal(y[k + 1], m, 0.1),
        6,
        600,
      );
    const logLikelihood = "log_sum_exp(normal_lpdf(y, m, 0.1))";
    const input = { parameters: { m: prior(3, 3) }, data: { y }, logLikelihood };
    const { details } = expectEvidence(input, 8000, 6 * cluster(0) * cluster(2) * cluster(4));
    expect(details.proposal.modes).toBe(6);
  });

  it("covers the plateau of an empty component", () => {
    const logLikelihood = "log_sum_exp(normal_lpdf(1, m, 0.05))";
    expectEvidence({ parameters: { m: prior(3, 2) }, logLikelihood }, 4000, 2 * term(1, 0.05, 1));
  });

  it("follows the two curved ridges of a product", { tags: ["sweep"] }, () => {
    const f = (b: number) => logNormal(b, 0, 3) + logNormal(5, 0, Math.hypot(0.1, 3 * b));
    const parameters = { b: prior(3), c: prior(3) };
    expectEvidence(
      { parameters, logLikelihood: "normal_lpdf(5, b * c, 0.1)" },
      20_000,
      integral(f, 18, 2000),
    );
  });

  it("takes a badly conditioned ridge for one mode", () => {
    const logLikelihood = "normal_lpdf(2, dot(b, [1, 2, 3, 4, 5, 6]), 0.001)";
    const evidence = Math.exp(logNormal(2, 0, 100 * Math.sqrt(91)));
    const { details } = expectEvidence(
      { parameters: { b: prior(100, 6) }, logLikelihood },
      5000,
      evidence,
    );
    expect(details.proposal.modes).toBe(1);
  });

  it("doubts code with several modes, and counts every call", () => {
    let calls = 0;
    allowSimulators(() => (b, [out]) => {
      calls += out.length;
      for (let i = 0; i < out.length; i++) {
        const at = (centre: number, sd: number) =>
          b.reduce((sum, x) => sum + logNormal(x[i], centre, sd), 0);
        out[i] = Math.max(at(-1, 1), at(1.5, 0.7));
      }
    });
    const input = { parameters: { b: prior(3, 7) }, logLikelihood: { module: "model.mjs" } };
    const { estimates, notes } = posterior({ ...input, samples: 4000, seed: 1 });
    expect(estimates.logEvidence.warnings.map(({ code }) => code)).toEqual(["unsearched"]);
    expect(notes.join()).toMatch(/Code cannot be read/);
    expect(calls).toBe(4000);
  });
});
