import { createRng, parseInput, solve } from "@is/core";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { expectation, weightedSample, type WeightedSampleInput } from "../index.js";
import { weightedSampleProblem } from "./problem.js";

const rng = createRng(1);
const x = Array.from({ length: 2000 }, () => rng.uniform());
/** The target has the density 2x, and so the mean 2/3. */
const lw = x.map((value) => Math.log(2 * value));

const analyse = (logs: number[], rest: Partial<WeightedSampleInput> = {}) =>
  weightedSample({
    data: { lw: logs, x: x.slice(0, logs.length) },
    logWeight: "lw",
    outputs: ["x"],
    ...rest,
  });

describe("model/weighted-sample", () => {
  it("gives the mean from each form of the weights", () => {
    const data = { x, lw, w: lw.map(Math.exp), p: lw.map((log, i) => log + x[i]), q: x };
    const [first, ...others] = [
      { logWeight: "lw" },
      { weight: "w" },
      { logTarget: "p", logProposal: "q" },
    ].map((form) => weightedSample({ data, outputs: "x", ...form }).estimates.x);
    // The ratio estimator's variance is ∫ 4x²(x − 2/3)² dx = 8/135 a draw.
    const exactError = Math.sqrt(8 / 135 / x.length);
    expect(Math.abs(first.value! - 2 / 3)).toBeLessThan(4 * exactError);
    expect(first.stdError! / exactError).toBeCloseTo(1, 1);
    for (const { value } of others) expect(value).toBeCloseTo(first.value!, 12);
  });

  it("adds the summaries that are asked for", () => {
    const { estimates } = analyse(lw, { summaries: { x: { quantiles: [0.25] } } });
    const [, { value, stdError }] = Object.values(estimates);
    expect(Math.abs(value! - 0.5)).toBeLessThan(4 * stdError!);
    expect(stdError).toBeLessThan(0.02);
  });

  it.each([-1500, 1500])("is unmoved by a shift of %d in the log weights", (shift) => {
    const [plain, shifted] = [analyse(lw), analyse(lw.map((log) => log + shift))];
    expect(shifted.estimates.x.value).toBeCloseTo(plain.estimates.x.value!, 9);
    expect(shifted.diagnostics.ess! / plain.diagnostics.ess!).toBeCloseTo(1, 9);
    expect(shifted.diagnostics.paretoK).toBeCloseTo(plain.diagnostics.paretoK!, 8);
  });

  it("takes weights of 0, and finds equal weights healthy", () => {
    const sparse = analyse([...Array(50).fill(0), ...Array(435).fill(-Infinity)]);
    expect(sparse.diagnostics.ess).toBeCloseTo(50, 9);
    const equal = analyse([...Array(999).fill(0), -50]);
    expect(equal).toMatchObject({
      diagnostics: { paretoK: null },
      estimates: { x: { verdict: "ok" } },
    });
  });

  it.each<[number[], Partial<WeightedSampleInput>, RegExp]>([
    [[0, 0, NaN], {}, /row 3/i],
    [[0, Infinity, 0], {}, /row 2/i],
    [[-Infinity, -Infinity], {}, /no support/],
    [[1, 1, -1], { logWeight: undefined, weight: "lw" }, /row 3.*use logWeight/i],
    [[0, 0], { weight: "lw" }, /already given/],
    [[0, 0], { logWeight: undefined, logTarget: "lw" }, /missing/],
    [[0, 0], { outputs: ["x", "x"] }, /twice/],
    [[0, 3], { maxWeight: 10 }, /row 2.*maxWeight/i],
    [[0, 0, 1], { stratum: "lw" }, /row 3.*only one draw/i],
    [[0, 0, 1], { block: "lw" }, /row 3.*one size/i],
    [[0, 0], { estimator: "integration" }, /up to a constant/],
  ])("refuses %j with %j", (logs, rest, message) => {
    expect(() => analyse(logs, rest)).toThrow(message);
  });

  it.each([
    undefined,
    { method: "given", variables: { x: { dist: "normal", mean: 3, sd: 1 } } },
  ] as const)("reads a run's draws back to its value and error: %j", (proposal) => {
    const run = expectation({
      variables: { x: { dist: "normal", mean: 0, sd: 1 } },
      outputs: { excess: "max(x - 3, 0)" },
      proposal,
      samples: 10_000,
      seed: 1,
      keepDraws: true,
    });
    const fields = run.details.draws as Pick<WeightedSampleInput, "outputs">;
    const { excess } = weightedSample({
      data: run.tables!.draws(),
      logWeight: "logWeight",
      ...fields,
    }).estimates;
    expect(excess.value! / run.estimates.excess.value!).toBeCloseTo(1, 10);
    expect(excess.stdError! / run.estimates.excess.stdError!).toBeCloseTo(1, 8);
  });

  it("runs its template, ignores a budget and keeps no draws", () => {
    const { problem, ...fields } = parse(weightedSampleProblem.template);
    const input = parseInput(weightedSampleProblem.schema, fields);
    expect(solve(weightedSampleProblem, input, { samples: 1 })).toMatchObject({
      problem,
      evaluations: 0,
      details: { rows: 12 },
    });
    expect(() => solve(weightedSampleProblem, input, { keepDraws: true })).toThrow(
      "only reads data",
    );
  });
});
