import { describe, expect, test } from "vitest";
import {
  chunkRunner,
  createEstimator,
  createRng,
  defensive,
  drawsOf,
  estimate,
  estimateOutput,
  exponential,
  importanceSampler,
  normal,
  tallyDraws,
  type Estimator,
  type Sampler,
  type Tally,
} from "../index.js";
import { andersonDarling } from "./anderson-darling.js";

const target = normal({ mean: 0, sd: 1 });
const mixed: Sampler = {
  ...importanceSampler({
    target,
    proposal: defensive(normal({ mean: 1, sd: 1.2 }), target, 0.3),
    outputs: [{ name: "x" }],
    evaluate: ([x], [out]) => x.forEach((value, i) => (out[i] = value + 2)),
  }),
  keepDraws: true,
  keepMetaweights: true,
};

function given(
  weights: number[],
  x: number[],
  normalization: "normalized" | "unnormalized" = "normalized",
): Tally {
  return tallyDraws({ logWeights: weights.map(Math.log), outputs: { x }, normalization });
}

const valueOf = (tally: Tally, estimator: Estimator): number | null =>
  estimateOutput(tally, 0, { estimator }).value;

const all: [string, Estimator][] = [
  ["corrected ratio", createEstimator("corrected-ratio")],
  ["truncated weights", createEstimator("truncated")],
  ["truncated terms", createEstimator("truncated", { of: "term" })],
  ["Pareto-smoothed", createEstimator("pareto-smoothed")],
  ["weight-bounded", createEstimator("weight-bounded", { bound: 4 })],
  ["modified integration", createEstimator("metaweighted", { base: "integration", component: 2 })],
  ["modified regression", createEstimator("metaweighted", { component: 1 })],
  ["combined integration", createEstimator("metaweighted", { base: "integration" })],
  ["combined regression", createEstimator("metaweighted", { coefficients: [0.4, 0.6] })],
];

describe.each([undefined, 10])("uneven strata, in blocks of %s", (blockSize) => {
  const run = chunkRunner({ ...mixed, blockSize }, "1");
  const tallies = Array.from({ length: 150 }, (_, index) => run({ index, counts: [300, 300] }));

  test.each(all)("%s is centred, with a true error bar and its own weights", (_, estimator) => {
    const fits = tallies.map((tally) => estimateOutput(tally, 0, { estimator }));
    const scores = fits.map(({ value, stdError }) => (value! - 2) / stdError!);
    const mean = (of: number[]): number => of.reduce((a, b) => a + b) / of.length;
    expect(Math.abs(mean(scores))).toBeLessThan(4 / Math.sqrt(150));
    expect(Math.abs(mean(scores.map((z) => z * z)) - 1)).toBeLessThan(4 * Math.sqrt(2 / 150));
    expect(fits[0].stdError).toBeLessThan(0.1);
    const { values } = drawsOf(tallies[0], 0);
    const sum = estimator.weights!(tallies[0], 0).reduce((s, w, i) => s + w * values[i], 0);
    expect(sum).toBeCloseTo(fits[0].value!, 11);
  });

  test("the search seldom cuts healthy weights, and is never ok when it does harm", () => {
    const fits = tallies.map((tally) => estimateOutput(tally, 0, { estimator: "weight-bounded" }));
    const cut = fits.filter(({ details }) => details!.changed !== 0);
    expect(cut.length).toBeLessThan(150 * 0.05 + 4 * Math.sqrt(150 * 0.05));
    for (const { details, stdError, verdict } of cut)
      expect(verdict !== "ok" || -Number(details!.shift) < stdError! / 2).toBe(true);
  });
});

test("small cases worked by hand", () => {
  const [weights, x] = [
    [1, 2, 3, 10],
    [40, -1, 2, 1],
  ];
  // Σw = 16, Σwx = 54, Σw² = 114, Σw²x = 154.
  const corrected = 54 / 16 + 154 / 16 ** 2 - (54 * 114) / 16 ** 3;
  expect(valueOf(given(weights, x), createEstimator("corrected-ratio"))).toBeCloseTo(corrected, 12);
  expect(valueOf(given(weights, x), createEstimator("truncated"))).toBeCloseTo(
    (40 - 2 + 4 + 2) / 4,
    12,
  );
  expect(valueOf(given(weights, x, "unnormalized"), createEstimator("truncated"))).toBeCloseTo(
    52 / 14,
    12,
  );
  expect(valueOf(given(weights, x), createEstimator("truncated", { of: "term" }))).toBeCloseTo(
    (29 + 14) / 4,
    12,
  );
  expect(
    valueOf(given(weights, x), createEstimator("truncated", { of: "term", bound: 1 })),
  ).toBeCloseTo(0.5, 12);
  expect(valueOf(given(weights, x), createEstimator("weight-bounded", { bound: 3 }))).toBeCloseTo(
    44 / 4,
    12,
  );
});

test("the modified regression is the metaweighted least-squares line at a weight of 1", () => {
  const tally = chunkRunner(mixed, "2")({ index: 0, counts: [70, 30] });
  const rows = Array.from(drawsOf(tally, 0).values, (value) => {
    const [f, g] = [target, normal({ mean: 1, sd: 1.2 })].map((d) => Math.exp(d.logPdf(value - 2)));
    return { meta: g / (0.7 * g + 0.3 * f), w: f / g, y: (value * f) / g };
  });
  const mean = (of: (row: (typeof rows)[0]) => number): number =>
    rows.reduce((s, row) => s + row.meta * of(row), 0) / rows.reduce((s, row) => s + row.meta, 0);
  const [w, y] = [mean((row) => row.w), mean((row) => row.y)];
  const slope = mean((row) => (row.y - y) * (row.w - w)) / mean((row) => (row.w - w) ** 2);
  expect(
    valueOf(tally, createEstimator("metaweighted", { component: 1, base: "integration" })),
  ).toBeCloseTo(y, 11);
  expect(valueOf(tally, createEstimator("metaweighted", { component: 1 }))).toBeCloseTo(
    y - slope * (w - 1),
    11,
  );
});

test("log weights shifted by 1500 change nothing that is self-normalised", () => {
  const logs = new Float64Array(500);
  createRng(3).fillNormal(logs);
  for (const estimator of [
    createEstimator("corrected-ratio"),
    createEstimator("truncated", { bound: 3 }),
    createEstimator("truncated", { of: "term" }),
    createEstimator("pareto-smoothed"),
  ]) {
    const [low, high] = [-1500, 1500].map((shift) =>
      valueOf(
        tallyDraws({ logWeights: logs.map((log) => log + shift), outputs: { logs } }),
        estimator,
      ),
    );
    expect(low).toBeCloseTo(high!, 9);
  }
});

test("a cut that matters is measured, and is not ok", () => {
  const { x } = estimate({
    target: exponential({ rate: 1 }),
    proposal: exponential({ rate: 0.5 }),
    outputs: { x: (value) => value },
    estimator: createEstimator("weight-bounded", { bound: 1.5 }),
    samples: 20_000,
    seed: 1,
  }).estimates;
  // The weight 2·exp(−x/2) passes 1.5 below x = 2·log(4/3).
  const lost = 1 - (1 + 2 * Math.log(4 / 3)) * (9 / 16);
  const { shift, shiftError } = x.details as Record<string, number>;
  expect(Math.abs(shift + lost)).toBeLessThan(4 * shiftError);
  expect(shiftError).toBeLessThan(0.002);
  expect(x.verdict).toBe("unreliable");
  expect(x.warnings.map(({ code }) => code)).toContain("estimator-bias");
});

test("the search drops a weight that dwarfs the rest, and no other", () => {
  const logWeights = new Float64Array(2500);
  createRng(1).fillUniform(logWeights);
  logWeights[77] = 300;
  const tally = tallyDraws({ logWeights, outputs: { x: logWeights }, normalization: "partial" });
  expect(createEstimator("weight-bounded", { level: 0.01 }).fit(tally, 0).details).toMatchObject({
    changed: 1,
  });
});

test("the Anderson–Darling statistic is SciPy's", () => {
  // scipy.stats.anderson([1, 2, 3, 5, 8, 13, 21, 34]).statistic
  const statistic = andersonDarling(Float64Array.of(34, 1, 2, 3, 5, 8, 13, 21));
  expect(statistic / (1 + 0.75 / 8 + 2.25 / 64)).toBeCloseTo(0.5532122577548009, 12);
});

test("refuses what it cannot do", () => {
  const small = given([1, 2, 3], [1, 2, 3]);
  expect(() => valueOf(small, createEstimator("weight-bounded"))).toThrow(/8 independent groups/);
  expect(() => valueOf(small, createEstimator("metaweighted"))).toThrow(/mixture/);
  const bare = chunkRunner({ ...mixed, keepMetaweights: false }, "1")({ index: 0, counts: [9, 9] });
  expect(() => valueOf(bare, createEstimator("metaweighted"))).toThrow(/densities of its parts/);
  expect(() => valueOf(bare, createEstimator("metaweighted", { component: 3 }))).toThrow(
    /has 2 parts/,
  );
  expect(() => createEstimator("weight-bounded", { level: 0.05, bound: 2 })).toThrow(/not both/);
  expect(() => createEstimator("weight-bounded", { level: 0.3 })).toThrow(/one of/);
  expect(() => createEstimator("metaweighted", { coefficients: [1, 1] })).toThrow(/sum to 1/);
});

test("a misspelt estimator or option is refused, with the nearest", () => {
  expect(() => createEstimator("truncate")).toThrow('Did you mean "truncated"?');
  expect(() => createEstimator("truncated", { bond: 2 })).toThrow('Did you mean "bound"?');
  expect(() => createEstimator("ratio", { bound: 2 })).toThrow('no option "bound"');
  const estimator = { name: "truncated", of: "term" };
  expect(() => valueOf(given([1, 2], [3, 4]), estimator)).toThrow("createEstimator");
});
