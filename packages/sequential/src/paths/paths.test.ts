import { simulate } from "@is/core";
import fc from "fast-check";
import { expect, it } from "vitest";
import { estimatePaths, pathSampler, type PathModel } from "../index.js";

/** A walk from 1 until 0 or `top`, which rises with chance 0.4, but is drawn with chance `up(x)`. */
function walk(top: number, slope: number, up: (x: number) => number): PathModel {
  return {
    dimension: 1,
    outputs: [{ name: "top" }, { name: "drift" }],
    start: (_, { state }) => void state[0].fill(1),
    step(rng, { size, state: [x], logWeights, scores, ended }) {
      for (let i = 0; i < size; i++) {
        const chance = up(x[i]);
        const move = rng.uniform() < chance ? 1 : -1;
        logWeights[i] += Math.log(move > 0 ? 0.4 / chance : 0.6 / (1 - chance));
        x[i] += move;
        scores[0][i] = Number(x[i] === top);
        scores[1][i] = move;
        ended[i] = Number(x[i] === 0 || x[i] === top);
      }
    },
    logImportance([x], out) {
      for (let i = 0; i < x.length; i++) out[i] = slope * (x[i] - 1);
    },
  };
}

const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });

it("is unbiased under every window, limit, importance and proposal", () => {
  const settings = fc.record({
    lower: between(0, 1),
    survival: between(1, 2),
    upper: fc.oneof(between(2, 5), fc.constant(Infinity)),
    maxSplit: fc.integer({ min: 1, max: 6 }),
    maxPaths: fc.integer({ min: 1, max: 20 }),
  });
  const exact = 0.5 / (1.5 ** 5 - 1);
  const property = fc.property(settings, between(-0.3, 1.5), between(0, 0.04), (options, a, b) => {
    const model = walk(5, a, (x) => 0.4 + b * x);
    const tally = simulate(pathSampler(model, options), { samples: 8000, seed: `${a}/${b}` });
    const { top, drift } = estimatePaths(tally).estimates;
    expect(Math.abs(top.value! - exact)).toBeLessThan(4.5 * top.stdError!);
    expect(top.relativeError).toBeLessThan(0.15);
    expect(Math.abs(drift.value! - (5 * exact - 1))).toBeLessThan(4.5 * drift.stdError!);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

it("conserves weight exactly at the population limit, far below 1e-308", () => {
  const model: PathModel = {
    dimension: 1,
    outputs: [{ name: "mass" }],
    start: (_, { logWeights }) => void logWeights.fill(-2000),
    step(_, { size, state: [age], scores, ended }) {
      for (let i = 0; i < size; i++) if (++age[i] === 4) scores[0][i] = ended[i] = 1;
    },
    logImportance: (_, out) => void out.fill(3000),
  };
  const sampler = pathSampler(model, { maxSplit: 7, maxPaths: 500 });
  const { estimates, limitedRoots } = estimatePaths(simulate(sampler, { samples: 50, seed: 1 }));
  expect(estimates.mass.log10).toBeCloseTo(-2000 / Math.LN10, 9);
  expect(limitedRoots).toBe(50);
  expect(estimates.mass.warnings.map(({ code }) => code)).toContain("population-limit");
});

it("refuses a path that does not end, and an importance that would lose weight", () => {
  const run = (slope: number, maxSteps: number) => () =>
    simulate(
      pathSampler(
        walk(50, slope, () => 0.4),
        { maxSteps },
      ),
      { samples: 500, seed: 1 },
    );
  expect(run(0, 3)).toThrow(/not ended after 3 steps/);
  expect(run(-Infinity, 1000)).toThrow(/log importance/);
});
