import { buildGrid, gridSteps } from "@is/adaptive";
import { createRng, simulate } from "@is/core";
import { expect, it } from "vitest";
import { estimateSequential, sequentialSampler, type SequentialModel } from "../index.js";

/** A sum of 6 standard normals, drawn with mean 0.3. Each step's target is scaled by exp(logScale). */
function sums(logScale: number): SequentialModel {
  return {
    dimension: 1,
    steps: 6,
    normalized: logScale === 0,
    outputs: [{ name: "square" }],
    advance(rng, step, [sum], logIncrements) {
      if (step === 0) sum.fill(0);
      for (let i = 0; i < sum.length; i++) {
        const x = 0.3 + rng.normal();
        sum[i] += x;
        logIncrements[i] += logScale + 0.045 - 0.3 * x;
      }
    },
    evaluate([sum], [square]) {
      for (let i = 0; i < sum.length; i++) square[i] = sum[i] ** 2;
    },
  };
}

it.each([0, -300])("finds the mean and the constant with steps scaled by exp(%d)", (logScale) => {
  for (const particles of [undefined, 50]) {
    const resampling = particles ? { particles, threshold: 1 } : undefined;
    const samples = 40_000 / (particles ?? 1);
    const tally = simulate(sequentialSampler(sums(logScale), resampling), { samples, seed: 1 });
    const { estimates, logNormalizer: log } = estimateSequential(tally);
    expect(Math.abs(estimates.square.value! - 6)).toBeLessThan(4.5 * estimates.square.stdError!);
    expect(estimates.square.stdError).toBeLessThan(0.2);
    expect(Math.abs(log.value! - 6 * logScale)).toBeLessThan(4.5 * log.stdError!);
    expect(log.stdError).toBeLessThan(0.01);
  }
});

it("keeps its intervals honest after resampling at every step", { tags: "sweep" }, () => {
  const sampler = sequentialSampler(sums(1), {
    particles: 20,
    threshold: 1,
    scheme: "multinomial",
  });
  const covered = Array.from({ length: 150 }, (_, seed) => {
    const { estimates } = estimateSequential(simulate(sampler, { samples: 100, seed }));
    const [low, high] = estimates.square.interval!;
    return low < 6 && 6 < high;
  }).filter(Boolean).length;
  // 142.5 are expected, with a standard deviation of 2.7.
  expect(covered).toBeGreaterThan(132);
  expect(covered).toBeLessThan(150);
});

it.each([undefined, { particles: 100, threshold: 1 }])(
  "draws a grid one coordinate at a time, with resampling %j",
  (resampling) => {
    const edges = [
      [0, 1, 3],
      [0, 0.5, 1, 2],
    ];
    // The target is uniform on the box less its empty cell, [0, 1] × [0.5, 1]: an area of 5.5.
    const model: SequentialModel = {
      ...gridSteps({
        axes: edges.map((each) => ({ edges: each, lower: null, upper: null })),
        masses: [1, 0, 2, 4, 3, 5],
      }),
      dimension: 2,
      steps: 2,
      normalized: false,
      outputs: [{ name: "xy" }],
      evaluate([x, y], [xy]) {
        for (let i = 0; i < x.length; i++) xy[i] = x[i] * y[i];
      },
    };
    const samples = 40_000 / (resampling?.particles ?? 1);
    const tally = simulate(sequentialSampler(model, resampling), { samples, seed: 1 });
    const { estimates, logNormalizer: log } = estimateSequential(tally);
    expect(Math.abs(log.value! - Math.log(5.5))).toBeLessThan(4.5 * log.stdError!);
    expect(Math.abs(estimates.xy.value! - 8.8125 / 5.5)).toBeLessThan(4.5 * estimates.xy.stdError!);
    expect(Math.max(log.stdError!, estimates.xy.stdError!)).toBeLessThan(0.015);
  },
);

it("draws a learnt grid with tails one coordinate at a time", () => {
  const { grid } = buildGrid(createRng(1), {
    domain: [
      [0, Infinity],
      [0, Infinity],
    ],
    outputs: 1,
    maxEvaluations: 4000,
    evaluate([x, y], logDensity, [xy]) {
      for (let i = 0; i < x.length; i++) [logDensity[i], xy[i]] = [-x[i] - y[i], x[i] * y[i]];
    },
  });
  const steps = gridSteps(grid);
  const model: SequentialModel = {
    dimension: 2,
    steps: 2,
    normalized: true,
    outputs: [{ name: "xy" }],
    advance(rng, step, state, logIncrements) {
      steps.advance(rng, step, state, logIncrements);
      for (let i = 0; i < logIncrements.length; i++) logIncrements[i] -= state[step][i];
    },
    evaluate([x, y], [xy]) {
      for (let i = 0; i < x.length; i++) xy[i] = x[i] * y[i];
    },
  };
  const tally = simulate(sequentialSampler(model), { samples: 20_000, seed: 1 });
  const { value, stdError } = estimateSequential(tally).estimates.xy;
  expect(Math.abs(value! - 1)).toBeLessThan(4.5 * stdError!);
  expect(stdError).toBeLessThan(0.01);
});

it.each([undefined, { particles: 20, threshold: 1 }])(
  "estimates every step, up to one that no particle survives, with resampling %j",
  (resampling) => {
    const base = sums(-300);
    const model: SequentialModel = {
      ...base,
      everyStep: true,
      advance(rng, step, state, logIncrements) {
        base.advance(rng, step, state, logIncrements);
        if (step === 3) logIncrements.fill(-Infinity);
      },
    };
    const samples = 6000 / (resampling?.particles ?? 1);
    const { steps } = estimateSequential(
      simulate(sequentialSampler(model, resampling), { samples, seed: 1 }),
    );
    steps.slice(0, 3).forEach(({ estimates: { square }, logNormalizer: log }, step) => {
      expect(Math.abs(square.value! - (step + 1))).toBeLessThan(4.5 * square.stdError!);
      expect(Math.abs(log.value! + 300 * (step + 1))).toBeLessThan(4.5 * log.stdError!);
      expect(Math.max(square.relativeError!, log.stdError!)).toBeLessThan(0.05);
    });
    expect(steps.slice(3).map(({ estimates }) => estimates.square.value)).toEqual([
      null,
      null,
      null,
    ]);
    expect(() => sequentialSampler({ ...model, steps: 3000 })).toThrow(/6000 estimates/);
  },
);
