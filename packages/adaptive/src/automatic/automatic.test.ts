import {
  createColumns,
  createRng,
  InputError,
  normalCdf,
  normalSurvival,
  type Points,
} from "@is/core";
import { dot, pointAt, sumOf, type Vector } from "@is/math";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { learnForEvent, learnForExpectations, learntSampler, type Learnt } from "../index.js";

type Scalar = (x: Vector) => number;

const SAMPLES = 20_000;

const batched =
  (functions: readonly Scalar[]) =>
  (points: Points, out: readonly Float64Array[]): void => {
    for (let i = 0; i < points[0].length; i++) {
      const x = pointAt(points, i);
      functions.forEach((f, k) => (out[k][i] = f(x)));
    }
  };

function learn(dimension: number, branches: Scalar[], samples = SAMPLES, seed = 1): Learnt {
  const event = { dimension, branches: branches.length, margins: batched(branches) };
  return learnForEvent(createRng(seed), event, { samples });
}

function learnToReach(dimension: number, branches: Scalar[], relativeError: number): Learnt {
  const event = { dimension, branches: branches.length, margins: batched(branches) };
  const precision = { relativeError, mostSamples: 1e8 };
  return learnForEvent(createRng(1), event, { samples: SAMPLES, precision });
}

/** The mean of `f` from what the pilot left of the budget, and its error from the blocks' spread. */
function finalStage({ proposal, evaluations }: Learnt, f: Scalar, seed = 1): [number, number] {
  const size = proposal.blockSize ?? 1;
  const model = { outputs: [{ name: "f" }], cost: 1, evaluate: batched([f]) };
  const sampler = learntSampler(structuredClone(proposal), model);
  const [logWeights, values] = createColumns(2, size);
  const rng = createRng(seed).fork("final");
  const count = Math.floor((SAMPLES - evaluations) / size);
  const means = Array.from({ length: count }, () => {
    sampler.sample(rng, { size, stratum: 0, logWeights: [logWeights], outputs: [values] });
    return sumOf(values.map((value, i) => value * Math.exp(logWeights[i]))) / size;
  });
  const mean = sumOf(means) / count;
  const relativeSquares = sumOf(means.map((each) => (each / mean - 1) ** 2));
  return [mean, Math.abs(mean) * Math.sqrt(relativeSquares / count / (count - 1))];
}

const indicator =
  (branches: Scalar[]): Scalar =>
  (x) =>
    Number(branches.some((margin) => margin(x) < 0));

function binomialTail(n: number, least: number, p: number): number {
  let [tail, ways] = [0, 1];
  for (let k = 0; k <= n; ways *= (n - k) / ++k)
    if (k >= least) tail += ways * p ** k * (1 - p) ** (n - k);
  return tail;
}

function poissonBelow(count: number, rate: number): number {
  let [sum, term] = [0, Math.exp(-rate)];
  for (let k = 0; k < count; term *= rate / ++k) sum += term;
  return sum;
}

const Q = normalSurvival;
const standardSum: Scalar = (x) => sumOf(x) / Math.sqrt(x.length);

/** Name, dimension, probability, the largest relative standard error, and branches. */
const EVENTS: [string, number, number, number, Scalar[]][] = [
  ["a tail near 1e-200", 2, Q(30), 0.01, [(x) => 30 - x[0]]],
  ["a sum of 100", 100, Q(4.5), 0.02, [(x) => 4.5 - standardSum(x)]],
  ["a union", 3, 1 - normalCdf(4) * normalCdf(4.5), 0.01, [(x) => 4 - x[0], (x) => 4.5 + x[2]]],
  ["two sides in 30 dimensions", 30, 2 * Q(4), 0.02, [(x) => 4 - Math.abs(standardSum(x))]],
  ["a thin band", 2, Q(3) - Q(3.01), 0.01, [(x) => Math.abs(x[0] - 3.005) - 0.005]],
  ["the outside of a circle", 2, Math.exp(-12.5), 0.02, [(x) => 5 - Math.hypot(...x)]],
  [
    "a maximum",
    12,
    1 - normalCdf(4.5) ** 12,
    0.02,
    [(x) => Math.exp(9) - Math.exp(2 * Math.max(...x))],
  ],
  ["a corner of 12", 12, Q(0.5) ** 12, 0.01, [(x) => 0.5 - Math.min(...x)]],
  [
    "8 of 20 parts",
    20,
    binomialTail(20, 8, Q(1.5)),
    0.04,
    [(x) => 7.5 - x.filter((z) => z > 1.5).length],
  ],
  // A sum of n squares is χ², and −log Q(z) is exponential: both tails are Poisson sums.
  ["the outside of a sphere", 10, poissonBelow(5, 25), 0.04, [(x) => 50 - dot(x, x)]],
  [
    "a sum of exponentials",
    12,
    poissonBelow(12, 45),
    0.05,
    [(x) => 45 + sumOf(x.map((z) => Math.log(Q(z))))],
  ],
  [
    "12 of 60 rare parts",
    60,
    binomialTail(60, 12, Q(2)),
    0.04,
    [(x) => 11.5 - x.filter((z) => z > 2).length],
  ],
  ["a margin with no slope", 3, Q(4.5), 0.01, [(x) => (standardSum(x) > 4.5 ? -1 : 1)]],
  [
    "a margin that is partly NaN",
    2,
    Q(4) * normalCdf(1),
    0.01,
    [(x) => (x[1] > 1 ? NaN : 4 - x[0])],
  ],
  ["a certain event", 2, 1, 0.001, [() => -1]],
];

describe("learnForEvent", () => {
  test.each(EVENTS)("%s", (_, dimension, probability, maxError, branches) => {
    const learnt = learn(dimension, branches);
    const [value, error] = finalStage(learnt, indicator(branches));
    expect(Math.abs(value - probability)).toBeLessThan(4 * error);
    expect(error / probability).toBeLessThan(maxError);
    expect(learnt.warnings).toEqual([]);
    expect((SAMPLES - learnt.evaluations) / (learnt.proposal.blockSize ?? NaN)).toBeGreaterThan(32);
  });

  test.each(EVENTS)("%s, for a precision of 5%%", (_, dimension, probability, __, branches) => {
    const [value, error] = finalStage(learnToReach(dimension, branches, 0.05), indicator(branches));
    expect(Math.abs(value - probability)).toBeLessThan(4 * error);
    expect(error / probability).toBeLessThan(0.05);
  });

  test("stops fitting early for an easy event, unless the precision is fine", () => {
    const branches: Scalar[] = [(x) => 3 - standardSum(x)];
    const inFull = learn(2, branches).evaluations;
    expect(learnToReach(2, branches, 0.01).evaluations).toBeLessThan(0.8 * inFull);
    expect(learnToReach(2, branches, 1e-4).evaluations).toBeGreaterThanOrEqual(0.95 * inFull);
  });

  test("the blocks' spread is the true error", () => {
    const branches: Scalar[] = [(x) => 3 - standardSum(x)];
    const learnt = learn(2, branches);
    const runs = 60;
    const squares = Array.from({ length: runs }, (_, seed) => {
      const [value, error] = finalStage(learnt, indicator(branches), seed);
      return ((value - Q(3)) / error) ** 2;
    });
    expect(Math.abs(sumOf(squares) / runs - 1)).toBeLessThan(3 * Math.sqrt(2 / runs));
  });

  test("gives a second opinion, unless its chains were led to the lesser mode", () => {
    const { log10 = NaN, error = NaN } = learn(2, [(x) => 4 - x[0]]).secondOpinion ?? {};
    expect(Math.abs(log10 - Math.log10(Q(4)))).toBeLessThan(3 * error);
    expect(error).toBeLessThan(0.3);
    const misleading: Scalar = (x) => (x[0] > 3.5 ? -1 : 5.5 - x[1]);
    const opinion = learn(2, [misleading]).secondOpinion;
    expect(opinion === null || opinion.log10 > Math.log10(Q(3.5)) - 1).toBe(true);
  });

  test.each([1, NaN, Infinity])("warns when the margin is always %d", (margin) => {
    const { warnings, secondOpinion } = learn(2, [() => margin]);
    expect(warnings.map(({ code }) => code)).toEqual(["thin-pilot"]);
    expect(secondOpinion).toBeNull();
  });

  test("keeps to its budget and returns a finite mixture, however small the budget", () => {
    const margins: Scalar[] = [(x) => 3 - x[0], (x) => 2 - Math.floor(Math.min(...x)), () => -1];
    const inputs = [fc.integer({ min: 1, max: 1500 }), fc.integer({ min: 1, max: 12 })] as const;
    const property = fc.property(
      ...inputs,
      fc.constantFrom(...margins),
      (samples, dimension, f) => {
        let calls = 0;
        const counted: Scalar = (x) => {
          calls++;
          return f(x);
        };
        const { proposal, evaluations } = learn(dimension, [counted], samples, samples);
        expect(evaluations).toBe(calls);
        expect(evaluations).toBeLessThanOrEqual(0.6 * samples);
        expect(JSON.stringify(proposal.components)).not.toContain("null");
        expect(sumOf(proposal.components.map(({ share }) => share))).toBeCloseTo(1, 12);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test("refuses an empty budget and too many inputs", () => {
    expect(() => learn(1, [() => 1], 0)).toThrow(InputError);
    expect(() => learn(10_001, [() => 1])).toThrow(/10001/);
  });
});

describe("learnForExpectations", () => {
  const learnMeans = (dimension: number, outputs: Scalar[]): Learnt =>
    learnForExpectations(
      createRng(1),
      { dimension, outputs: outputs.length, evaluate: batched(outputs) },
      { samples: SAMPLES },
    );

  test.each([1, 5, 20])("serves common and rare outputs at once in %d dimensions", (dimension) => {
    const known: [Scalar, number][] = [
      [(x) => x[0] ** 2, 1],
      [(x) => Math.exp(3 * standardSum(x)), Math.exp(4.5)],
      [(x) => Number(x[0] < -4), Q(4)],
    ];
    const learnt = learnMeans(
      dimension,
      known.map(([f]) => f),
    );
    for (const [f, mean] of known) {
      const [value, error] = finalStage(learnt, f);
      expect(Math.abs(value - mean)).toBeLessThan(4 * error);
      expect(error / mean).toBeLessThan(0.04);
    }
  });

  test.each<[Scalar, number]>([
    [() => 7, 1 / 0.3],
    [() => NaN, 1 / 0.3],
    [(x) => Math.exp(x[0]), 1 / 0.3],
    [(x) => Math.exp(5 * x[0]), 1 / 0.15],
  ])("bounds the weights, less tightly if a rare part is sought (%#)", (f, bound) => {
    const model = { outputs: [], cost: 1, evaluate: batched([]) };
    expect(learntSampler(learnMeans(2, [f]).proposal, model).maxWeight).toBeLessThan(bound + 0.01);
  });

  test("follows the margins of a side to an output that no draw reaches", () => {
    const excess: Scalar = (x) => Math.max(0, x[0] - 25);
    const side = (_, sign) => ({
      branches: 1,
      margins: batched([(x) => (sign > 0 ? 25 - x[0] : 1)]),
    });
    const integrands = { dimension: 2, outputs: 1, evaluate: batched([excess]), side };
    const learnt = learnForExpectations(createRng(1), integrands, { samples: SAMPLES });
    const scale = Math.exp(-312.5) / Math.sqrt(2 * Math.PI) - 25 * Q(25);
    const [value, error] = finalStage(learnt, (x) => excess(x) / scale);
    expect(Math.abs(value - 1)).toBeLessThan(4 * error);
    expect(error).toBeLessThan(0.02);
  });

  test("keeps to its budget, and counts every call", () => {
    const outputs: Scalar[] = [
      (x) => x[0] + 1e9 * Number(x[0] > 6),
      (x) => Math.max(0, x[0] - 4),
      () => 0,
    ];
    const sizes = [fc.integer({ min: 1, max: 2500 }), fc.integer({ min: 1, max: 6 })] as const;
    const property = fc.property(
      ...sizes,
      fc.subarray(outputs, { minLength: 1 }),
      (samples, dimension, chosen) => {
        let calls = 0;
        const evaluate = (points, out): void => {
          calls += points[0].length;
          batched(chosen)(points, out);
        };
        const integrands = { dimension, outputs: chosen.length, evaluate };
        const { proposal, evaluations } = learnForExpectations(createRng(samples), integrands, {
          samples,
        });
        expect(evaluations).toBe(calls);
        expect(evaluations).toBeLessThanOrEqual(0.6 * samples);
        expect(sumOf(proposal.components.map(({ share }) => share))).toBeCloseTo(1, 12);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 40 });
  });
});
