import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { expectClose } from "../../test/numbers.js";
import { tallyOf } from "../../test/tallies.js";
import { createRng, estimateOutput, mergeTallies, weightDiagnostics } from "../index.js";
import type { Tally } from "../index.js";

function sample(seed, size, spread = 1) {
  const rng = createRng(seed);
  const logWeights = Array.from({ length: size }, () => spread * rng.normal() - spread ** 2 / 2);
  const outputs = logWeights.map((log) => (rng.uniform() < 0.3 ? 0 : 2 + log + rng.normal()));
  return { logWeights, outputs };
}

const sum = (values) => values.reduce((a, b) => a + b, 0);
const mean = (values) => sum(values) / values.length;
fc.configureGlobal({ seed: 1, numRuns: 40 });
const sizes = fc.integer({ min: 40, max: 3000 });
const ESTIMATORS = ["integration", "ratio", "regression"];

test("the estimators match their textbook formulas", () => {
  const { logWeights, outputs } = sample(1, 2501);
  const w = logWeights.map(Math.exp);
  const y = w.map((weight, i) => weight * outputs[i]);
  const [n, meanW, meanY] = [w.length, mean(w), mean(y)];
  const slope = sum(w.map((x, i) => (x - meanW) * y[i])) / sum(w.map((x) => (x - meanW) ** 2));
  const about = (c, power) => sum(y.map((x, i) => (x - meanY - c * (w[i] - meanW)) ** power));
  const error = (c) => Math.sqrt(about(c, 2) / (n * (n - 1)));
  const expected = {
    integration: [meanY, error(0), 0],
    ratio: [meanY / meanW, error(meanY / meanW) / meanW, meanY / meanW],
    regression: [meanY - slope * (meanW - 1), error(slope) * Math.sqrt(1 + 2 / (n - 3)), slope],
  };
  const tally = tallyOf(logWeights, [outputs]);
  for (const [estimator, [value, stdError, c]] of Object.entries(expected)) {
    const found = estimateOutput(tally, 0, { estimator });
    expectClose(found.value, value, 1e-12);
    expectClose(found.stdError, stdError, 1e-12);
    expectClose(found.diagnostics.skewness, about(c, 3) / (n * error(c)) ** 3, 1e-10);
  }
  expectClose(weightDiagnostics(tally).ess, sum(w) ** 2 / sum(w.map((x) => x * x)), 1e-12);
});

describe("properties", () => {
  test("merging in any grouping agrees with one pass", () => {
    const cuts = fc.array(fc.double({ min: 0, max: 1, noNaN: true }), { maxLength: 12 });
    const spreads = fc.constantFrom(0, 0.5, 2);
    fc.assert(
      fc.property(fc.nat(), sizes, spreads, cuts, (seed, size, spread, shares) => {
        const { logWeights, outputs } = sample(seed, size, spread);
        const edges = [0, ...shares.map((s) => Math.round(s * size)).sort((a, b) => a - b), size];
        const parts: Tally[] = edges
          .slice(1)
          .map((end, k) =>
            tallyOf(logWeights.slice(edges[k], end), [outputs.slice(edges[k], end)]),
          );
        const rng = createRng(seed).fork("grouping");
        while (parts.length > 1) {
          const at = Math.floor(rng.uniform() * (parts.length - 1));
          parts.splice(at, 2, mergeTallies(parts[at], parts[at + 1]));
        }
        const whole = tallyOf(logWeights, [outputs]);
        for (const estimator of ESTIMATORS) {
          const [a, b] = [parts[0], whole].map((tally) => estimateOutput(tally, 0, { estimator }));
          expectClose(a.value, b.value, 1e-11);
          expectClose(a.stdError, b.stdError, 1e-11);
          for (const [key, value] of Object.entries(b.diagnostics))
            expectClose(a.diagnostics[key], value, 1e-8, 1e-10);
        }
      }),
    );
  });

  test("ratio and regression are equivariant", () => {
    const numbers = fc.integer({ min: -1000, max: 1000 }).filter((x) => x !== 0);
    fc.assert(
      fc.property(fc.nat(), sizes, numbers, numbers, (seed, size, a, b) => {
        const { logWeights, outputs } = sample(seed, size);
        const tally = tallyOf(logWeights, [outputs, outputs.map((y) => a + b * y)]);
        for (const estimator of ["ratio", "regression"]) {
          const [plain, moved] = [0, 1].map((j) => estimateOutput(tally, j, { estimator }));
          expectClose(moved.value, a + b * plain.value, 0, 1e-9);
          expectClose(moved.stdError, Math.abs(b) * plain.stdError, 1e-9);
        }
      }),
    );
  });

  test("shifting unnormalised log weights changes nothing", () => {
    fc.assert(
      fc.property(fc.nat(), sizes, fc.constantFrom(-1500, 1500, 1e5), (seed, size, shift) => {
        const { logWeights, outputs } = sample(seed, size);
        const [plain, shifted] = [logWeights, logWeights.map((log) => log + shift)].map((logs) => {
          const tally = tallyOf(logs, [outputs], { normalization: "unnormalized" });
          const { value, stdError, gain } = estimateOutput(tally, 0);
          const { ess, paretoK } = weightDiagnostics(tally);
          return [value, stdError, gain, ess, paretoK];
        });
        shifted.forEach((value, j) => expectClose(value, plain[j], 1e-9, 1e-9));
      }),
    );
  });
});

describe("extreme input", () => {
  test("terms far below the least double keep their log10 and relative error", () => {
    const { logWeights, outputs } = sample(2, 500);
    const options = { estimator: "integration" };
    const plain = estimateOutput(tallyOf(logWeights, [outputs]), 0, options);
    // The draws whose output is 0 keep their weight, so it dwarfs that of every hit.
    const tiny = logWeights.map((log, i) => (outputs[i] ? log - 1000 * Math.LN10 : log));
    const found = estimateOutput(tallyOf(tiny, [outputs]), 0, options);
    expect(found.value).toBe(0);
    expectClose(found.log10, plain.log10 - 1000, 1e-13);
    expectClose(found.relativeError, plain.relativeError, 1e-9);
  });

  test("outputs near the greatest double do not overflow", () => {
    const { logWeights, outputs } = sample(3, 500);
    const tally = tallyOf(logWeights, [outputs, outputs.map((y) => y * 1e300)]);
    expectClose(estimateOutput(tally, 1).stdError, 1e300 * estimateOutput(tally, 0).stdError, 1e-9);
  });

  test.each([NaN, Infinity])("a log weight or an output of %d is an error", (bad) => {
    expect(() => tallyOf([0, bad, 0], [[1, 2, 3]])).toThrow(`A log weight is ${bad}`);
    expect(() => tallyOf([0, 0, 0], [[1, bad, 3]])).toThrow(`"y0" is ${bad}`);
  });

  test("weights of 0 are draws that count for nothing, whatever their output", () => {
    const logWeights = Array.from({ length: 485 }, (_, i) => (i < 50 ? 0 : -Infinity));
    const outputs = logWeights.map((log, i) => (log === 0 ? i : NaN));
    const tally = tallyOf(logWeights, [outputs], { normalization: "unnormalized" });
    expectClose(weightDiagnostics(tally).ess, 50, 1e-12);
    expectClose(estimateOutput(tally, 0).value, 24.5, 1e-12);
  });

  test("no weight at all gives no estimate", () => {
    const found = estimateOutput(tallyOf([-Infinity, -Infinity], [[1, 2]]), 0);
    expect(found).toMatchObject({ value: null, warnings: [{ code: "no-support" }] });
  });

  test("equal weights but for one tiny one are healthy", () => {
    const { outputs } = sample(4, 1000);
    const logWeights = outputs.map((_, i) => (i === 0 ? -700 : 1e3));
    const tally = tallyOf(logWeights, [outputs], { normalization: "unnormalized" });
    expect(weightDiagnostics(tally)).toMatchObject({ ess: expect.closeTo(999), paretoK: null });
    expect(estimateOutput(tally, 0).verdict).toBe("ok");
  });
});
