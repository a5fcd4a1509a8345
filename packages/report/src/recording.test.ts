import { chunkRunner, estimateFrom, estimateOutput, solveWith, weightDiagnostics } from "@is/core";
import type { Curve, Executor, Histogram, Problem, Sampler } from "@is/core";
import { expect, test } from "vitest";
import { convergenceCharts } from "./convergence.js";
import { recordRun } from "./recording.js";
import { tailCurves, weightHistogram } from "./weights.js";

/** Runs draws whose outputs are 0, 1, 2, … within each batch, all of one weight. */
async function record(logWeight: number, samples: number, replay = true) {
  let calls = 0;
  const sampler: Sampler = {
    outputs: [{ name: "mean" }],
    normalization: "partial",
    sample(_, { logWeights, outputs }) {
      calls++;
      logWeights[0].fill(logWeight);
      for (const i of outputs[0].keys()) outputs[0][i] = i;
    },
  };
  const problem = {
    name: "test/ramp",
    defaultSamples: () => samples,
    plan: () => ({ plan: null, evaluations: 0 }),
    sampler: () => sampler,
    summarise: (_, tally) => ({
      method: "ramp",
      estimates: { mean: estimateOutput(tally, 0) },
      diagnostics: weightDiagnostics(tally),
      details: {},
    }),
  } satisfies Partial<Problem> as unknown as Problem;
  const executor: Executor = {
    async *run(job, chunks) {
      for (const chunk of chunks) yield chunkRunner(sampler, job.seed)(chunk);
    },
  };
  const recording = recordRun(problem, { replay });
  const result = await solveWith(executor, problem, null, { seed: 1, onState: recording.onState });
  const callsInRun = calls;
  const charts = recording.charts(result);
  return { charts, line: charts[0].layers[0] as Curve, extraCalls: calls - callsInRun };
}

test("a run of one chunk converges through the means of its own beginnings", async () => {
  const { line } = await record(0, 500);
  expect(line.x.length).toBeGreaterThan(5);
  expect(line.x.at(-1)).toBe(500);
  for (const [i, draws] of line.x.entries()) expect(line.y[i]).toBeCloseTo((draws - 1) / 2, 9);
});

test("a value that underflows is drawn in units of its power of ten", async () => {
  const { charts, line } = await record(-500 * Math.LN10, 500);
  expect(charts[0].y.label).toContain("1e-498");
  expect(line.y.at(-1)).toBeCloseTo(2.495, 9);
});

test("without replay the model is not called again", async () => {
  const { line, extraCalls } = await record(0, 50_000, false);
  expect(extraCalls).toBe(0);
  expect(line.x.length).toBeGreaterThan(3);
});

test("a very fine estimate is drawn as its difference from the final one", () => {
  const stage = (draws: number, value: number) => ({
    draws,
    estimates: { price: estimateFrom({ value, stdError: 1e-9 }) },
  });
  const [chart] = convergenceCharts([stage(100, 6 + 2 ** -30), stage(200, 6)]);
  expect(chart.y.label).toContain("difference");
  expect((chart.layers[0] as Curve).y).toEqual([2 ** -30, 0]);
});

test("a negligible weight is counted in the caption, and does not stretch the histogram", () => {
  const sampler: Sampler = {
    outputs: [{ name: "y" }],
    normalization: "partial",
    sample(_, { logWeights, outputs }) {
      logWeights[0].set([-Infinity, -9000, 0, 0, Math.LN10]);
      outputs[0].fill(1);
    },
  };
  const [chart] = weightHistogram(chunkRunner(sampler, "", true)({ index: 0, counts: [5] }));
  const { edges } = chart.layers[0] as Histogram;
  expect([edges[0], edges.at(-1)]).toEqual([0, 1]);
  expect(chart.caption).toContain("1 of weight 0 and 1 under a millionth");
});

test("the fitted tail follows the quantiles of an exact Pareto distribution", () => {
  const [count, k] = [10_000, 0.6];
  const logs = Float64Array.from(
    { length: 1025 },
    (_, i) => -2000 - k * Math.log((i + 0.5) / count),
  );
  const [seen, fitted] = tailCurves(logs, count, k);
  expect(seen.x).toHaveLength(300);
  for (const [i, x] of seen.x.entries()) expect(fitted.x[i]).toBeCloseTo(x, 2);
});
