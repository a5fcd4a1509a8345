import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { expectClose } from "../../test/numbers.js";
import { estimate, estimateOutput, estimators, estimatorWeights } from "../index.js";
import { createEstimator, influenceValues } from "../index.js";
import { defensive, intervalKinds, normal, samplingError } from "../index.js";
import { TallyBuilder } from "../tally/builder.js";
import known from "./fixtures/calibrated.json" with { type: "json" };

const CALIBRATED = ["maximum-likelihood", "exponential", "unbiased-regression"];
const EQUIVARIANT = [
  "ratio",
  "regression",
  ...CALIBRATED,
  createEstimator("exponential", { steps: 3 }),
];

/** A tally of batches, each `[stratum, weights, outputs]`. */
function tallyOf(batches, layout = {}, logFactor = 0) {
  const builder = new TallyBuilder(
    { outputs: [{ name: "x" }], normalization: "normalized", keepDraws: true, ...layout },
    16,
  );
  for (const [stratum, weights, outputs] of batches)
    builder.add({
      size: weights.length,
      stratum,
      logWeights: [Float64Array.from(weights, (w: number) => Math.log(w) + logFactor)],
      outputs: [Float64Array.from(outputs)],
    });
  return builder.take();
}

const small = tallyOf([[0, known.weights, known.outputs]]);
const valueOf = (tally, estimator) => estimateOutput(tally, 0, { estimator }).value!;
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

describe("estimates", () => {
  test.each(CALIBRATED)("%s agrees with SciPy, at any scale of the output", (name) => {
    for (const scale of [1, 1e-300, 1e300]) {
      const tally = tallyOf([[0, known.weights, known.outputs.map((x) => x * scale)]]);
      expectClose(valueOf(tally, name), known.values[name] * scale, 1e-11);
    }
  });

  test("iterated regression runs from regression to the exponential estimate", () => {
    const after = (steps) => valueOf(small, createEstimator("exponential", { steps }));
    expectClose(after(1), valueOf(small, "regression"), 1e-13);
    expectClose(after(1000), known.values.exponential, 1e-4);
    expect(() => after(0)).toThrow("from 1 to 1000");
  });

  test("weights sum to 1 and give the estimate, under strata and blocks", () => {
    const column = (min, max) => fc.array(fc.integer({ min, max }), { minLength: 2, maxLength: 2 });
    const batch = fc.tuple(column(0, 40), column(-9, 9));
    const cases = fc.array(batch, { minLength: 9, maxLength: 14 });
    const property = fc.property(cases, fc.boolean(), (drawn, inBlocks) => {
      const batches = drawn.map(([w, x], i) => [i % 3 ? 0 : 1, w.map((v) => v / 20), x] as const);
      const tally = tallyOf(batches, { strata: [0.7, 0.3], blockSize: inBlocks ? 2 : undefined });
      const outputs = drawn.flatMap(([, x]) => x);
      for (const estimator of EQUIVARIANT) {
        const weights = estimatorWeights(tally, 0, estimator);
        expectClose(dot(weights, outputs), valueOf(tally, estimator), 1e-8, 1e-8);
        expectClose(dot(weights, new Float64Array(outputs.length).fill(1)), 1, 1e-8);
      }
      expectClose(
        dot(estimatorWeights(tally, 0, "integration"), outputs),
        valueOf(tally, "integration"),
        0,
        1e-12,
      );
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test("unbiased regression is exactly unbiased under unequal strata", () => {
    // Each stratum has two equally likely points. The mean weight is 0.4 × 1.6 + 0.6 × 0.6 = 1.
    const [w, x] = [
      [1.2, 2, 0.2, 1],
      [1, -2, 7, 3],
    ];
    let mean = 0;
    for (let bits = 0; bits < 128; bits++) {
      const points = [0, 0, 0, 2, 2, 2, 2].map((first, i) => first + ((bits >> i) & 1));
      const batches = [points.slice(0, 3), points.slice(3)].map((part, h) => [
        h,
        part.map((p) => w[p]),
        part.map((p) => x[p]),
      ]);
      const { value, logScale = 0 } = estimators
        .get("unbiased-regression")!
        .fit(tallyOf(batches, { strata: [0.4, 0.6] }), 0);
      mean += (value * Math.exp(logScale)) / 128;
    }
    expectClose(mean, 0.2 * (1.2 - 4) + 0.3 * (1.4 + 3), 1e-12);
  });

  test("with no solution, the ratio estimate stands in and says so", () => {
    for (const logFactor of [-2000, -3, 3, 2000])
      for (const estimator of ["maximum-likelihood", "exponential"]) {
        const tally = tallyOf([[0, known.weights, known.outputs]], {}, logFactor);
        const found = estimateOutput(tally, 0, { estimator });
        expect([found.verdict, codes(found)[0]]).toEqual(["unreliable", "no-solution"]);
        expectClose(found.value!, valueOf(small, "ratio"), 1e-11);
      }
  });

  const target = normal({ mean: 0, sd: 1 });
  const shifted = normal({ mean: 5, sd: 1 });
  const TAIL = 2.866515718791939e-7;
  const run = { target, events: { body: (x) => x <= 5 }, samples: 10_000, seed: 1 };

  test.each([
    ...CALIBRATED.map((name) => [name, name, defensive(shifted, target, 0.1)] as const),
    ["integration about 1", createEstimator("integration", { about: 1 }), shifted] as const,
  ])("%s finds the complement of a rare event", (_, estimator, proposal) => {
    const { value, stdError, verdict } = estimate({ ...run, proposal, estimator }).estimates.body;
    expect(verdict).toBe("ok");
    expect(stdError).toBeLessThan(0.04 * TAIL);
    expectClose(value!, 1 - TAIL, 0, 5 * stdError!);
  });

  test("integration about the wrong constant is flagged", () => {
    const { body } = estimate({
      ...run,
      proposal: shifted,
      estimator: createEstimator("integration", { about: 0.5 }),
    }).estimates;
    expect(body.verdict).toBe("unreliable");
  });
});

describe("errors", () => {
  test.each(intervalKinds)("the %s interval agrees with SciPy", (interval) => {
    const found = estimateOutput(small, 0, { estimator: "integration", interval });
    for (const end of [0, 1])
      expectClose(found.interval![end], known.intervals[interval][end], 1e-9);
    expect(codes(found).includes("narrow-interval")).toBe(interval === "normal");
  });

  test("influence values give the standard error", () => {
    for (const estimator of [
      "integration",
      "ratio",
      createEstimator("integration", { about: 2 }),
    ]) {
      const { stdError } = samplingError(small, influenceValues(small, 0, estimator));
      expectClose(stdError!, estimateOutput(small, 0, { estimator }).stdError!, 1e-12);
    }
    expectClose(dot(influenceValues(small, 0, "exponential"), known.weights), 0, 0, 1e-12);
  });

  test("bias estimates match exact sums over every sample of a three-point proposal", () => {
    const [n, chances, w, x] = [60, [0.3, 0.4, 0.3], [0.2, 1, 1.8], [1, 5, 2]];
    const sampleOf = (counts) => {
      const repeated = (values) => counts.flatMap((count, p) => Array(count).fill(values[p]));
      return tallyOf([[0, repeated(w), repeated(x)]]);
    };
    const logFactorial = (k) => (k > 1 ? Math.log(k) + logFactorial(k - 1) : 0);
    const biases = EQUIVARIANT.map(() => 0);
    for (let a = 4; a < 36; a++)
      for (let c = 4; c < 36 && a + c < n; c++) {
        const counts = [a, n - a - c, c];
        const chance = Math.exp(
          logFactorial(n) +
            counts.reduce((sum, k, p) => sum + k * Math.log(chances[p]) - logFactorial(k), 0),
        );
        const tally = sampleOf(counts);
        for (const [j, estimator] of EQUIVARIANT.entries())
          biases[j] += chance * (valueOf(tally, estimator) - 3.14);
      }
    for (const [j, estimator] of EQUIVARIANT.entries()) {
      const { bias } = estimateOutput(sampleOf([18, 24, 18]), 0, { estimator, bias: true });
      // The next term is of order 1/n², and the regression's bias here is about 1.24/n = 0.021.
      expectClose(bias!, biases[j], 0, 0.0015);
    }
  });
});
