import { logicProposal, logicSampler, type LogicPlan } from "@is/adaptive";
import { binomial, createRng, estimateOutput, simulate, type Rng } from "@is/core";
import { meanOf } from "@is/math";
import { buildModel, type Model } from "@is/variables";
import { expect, test } from "vitest";
import { probability } from "../../index.js";
import { logicEventOf } from "./event.js";

const variables = {
  b: { dist: "bernoulli", p: 0.05, size: 4 },
  n: { dist: "binomial", n: 3, p: 0.2 },
  t: { dist: "discrete", values: [-1, 0.1, 2.5], probabilities: [0.1, 0.88, 0.02] },
  u: { dist: "uniform", min: -2, max: 2 },
} as const;

/** Each column's values and their chances. Every threshold on `u` is a whole number. */
const bit = { 0: 0.95, 1: 0.05 };
const COLUMNS: Record<number, number>[] = [
  ...Array.from({ length: 4 }, () => bit),
  { 0: 0.512, 1: 0.384, 2: 0.096, 3: 0.008 },
  { [-1]: 0.1, 0.1: 0.88, 2.5: 0.02 },
  { [-1.5]: 0.25, [-0.5]: 0.25, 0.5: 0.25, 1.5: 0.25 },
];
const STATES = COLUMNS.reduce(
  (states, column) =>
    states.flatMap(({ point, chance }) =>
      Object.entries(column).map(([x, p]) => ({ point: [...point, +x], chance: chance * p })),
    ),
  [{ point: [] as number[], chance: 1 }],
);
const POINTS = COLUMNS.map((_, j) => Float64Array.from(STATES, ({ point }) => point[j]));

function enumerated({ evaluator }: Model): number {
  const hits = new Float64Array(STATES.length);
  evaluator.evaluate(POINTS, [hits]);
  return STATES.reduce((sum, { chance }, i) => sum + chance * hits[i], 0);
}

function randomEvent(rng: Rng): string {
  const pick = <T>(...options: T[]): T => options[Math.floor(rng.uniform() * options.length)];
  const input = (): string => pick("b[1]", "b[2]", "b[3]", "b[4]", "n", "t");
  const relation = (): string => pick("<", "<=", ">", ">=", ">", ">=", "==", "!=");
  const level = (): number => pick(0, 0.1, 0.3, 1, 1, 2, 2.5, 3);
  const weighted = (depth: number): string =>
    `${pick(1, 1, 2, -1, 0.1, 0.2, Math.PI)} * ${number(depth)}`;
  function number(depth: number): string {
    if (depth <= 0) return input();
    const [next, several] = [depth - 1, Array.from({ length: pick(2, 3, 6) })];
    return pick(
      input,
      () => `(${several.map(() => weighted(next - pick(0, 1))).join(" + ")} - ${level()})`,
      () => `(${pick(0, 1)} + ${several.map(() => weighted(0)).join(" + ")} + sum(b) / 2)`,
      () => `count([${several.map(() => condition(next - 1)).join(", ")}])`,
      () => `${pick("min", "max")}(${number(next)}, ${number(next)})`,
      () => `${pick("abs", "floor", "sin")}(${number(next)})`,
      () => `(${input()} * ${input()})`,
      () => `(${condition(next)} ? ${number(next)} : ${number(next)})`,
    )();
  }
  function condition(depth: number): string {
    const next = depth - 1;
    const compared = (): string => `(${number(depth)} ${relation()} ${level()})`;
    const ofU = (): string =>
      `(${pick("u", "-u", "abs(u)", "u^2", "2 * u + 1", "max(u, 0)")} ${relation()} ${pick(-1, 1)})`;
    if (depth <= 0) return pick(compared, compared, ofU)();
    return pick(
      compared,
      compared,
      () => `(${input()} ${relation()} ${number(next)})`,
      () => `(not ${condition(next)})`,
      () => `(${condition(next)} ${pick("and", "and", "or", "==", "!=")} ${condition(next)})`,
      () => `${pick("any", "all")}([${condition(next)}, ${condition(next)}, ${condition(next)}])`,
      () => `(${condition(next)} ? ${condition(next)} : ${condition(next)})`,
    )();
  }
  return condition(3);
}

function randomModels(seed: string, count: number) {
  const rng = createRng(seed);
  return Array.from({ length: count }, () => {
    const event = randomEvent(rng);
    const model = buildModel({ variables, event });
    return { event, model, truth: enumerated(model), logic: logicEventOf(model) };
  }).filter(({ logic }) => logic);
}

function checkDiagrams(seed: string, count: number): void {
  const models = randomModels(seed, count);
  let exact = 0;
  for (const { event, truth, logic } of models)
    for (const isRounded of [false, true]) {
      const order = isRounded ? "largest-first" : "as-written";
      const { bounds } = logicProposal(logic!, { kind: "diagram", order, tail: 1e-30, isRounded });
      expect(Math.exp(bounds!.logLower), event).toBeLessThanOrEqual(truth * (1 + 1e-12));
      expect(Math.exp(bounds!.logUpper), event).toBeGreaterThanOrEqual(truth * (1 - 1e-12));
      exact += Number(bounds!.isExact && !isRounded);
    }
  expect(exact).toBeGreaterThan(0.85 * count);
}

function checkPopulations(seed: string, count: number): void {
  const plan: LogicPlan = { kind: "populations", size: 2 };
  const isSmall = (circuit?: { gates: readonly unknown[] }) =>
    circuit && circuit.gates.length < 400;
  const scores = randomModels(seed, count).flatMap(({ event, model, truth, logic }) => {
    if (truth < 1e-9 || truth > 1 - 1e-9 || !isSmall(logic!.withoutSums())) return [];
    const design = logicProposal(logic!, plan).design();
    const sampler = logicSampler(design, model.variables.marginals, model.evaluator);
    const tally = simulate(sampler, { samples: 400, seed: event });
    const { value, stdError } = estimateOutput(tally, 0, { estimator: "integration" });
    return [(value! - truth) / Math.max(stdError!, truth / tally.count)];
  });
  expect(scores.length).toBeGreaterThan(count / 4);
  expect(scores.filter((z) => Math.abs(z) > 3).length).toBeLessThan(1 + 0.05 * scores.length);
  expect(Math.abs(meanOf(scores))).toBeLessThan(4 / Math.sqrt(scores.length));
}

test("diagrams enclose the probability that enumeration gives", () => checkDiagrams("few", 40));

test("populations far smaller than the formula's states are unbiased", () =>
  checkPopulations("few", 15));

test("populations find a cause that an `and` of shared inputs hides", () => {
  const event = "all(b[1] or b[2:6]) or count(b[7:30]) >= 2";
  const p = 1e-3;
  const model = buildModel({ variables: { b: { dist: "bernoulli", p, size: 30 } }, event });
  const design = logicProposal(logicEventOf(model)!, { kind: "populations", size: 10 }).design();
  const sampler = logicSampler(design, model.variables.marginals, model.evaluator);
  const { value, stdError } = estimateOutput(simulate(sampler, { samples: 1000, seed: 1 }), 0);
  const truth = 1 - (1 - p) * (1 - p ** 5) * binomial({ n: 24, p }).cdf(1);
  expect(Math.abs(value! - truth)).toBeLessThan(4 * stdError!);
  expect(stdError).toBeLessThan(0.02 * truth);
});

test("diagrams, populations and whole runs hold on many more formulas", { tags: ["sweep"] }, () => {
  checkDiagrams("many", 400);
  checkPopulations("many", 50);
  for (const { event, truth } of randomModels("runs", 100)) {
    const found = probability({ variables, event, samples: 1000, seed: 1 }).estimates.probability;
    expect(found.verdict === "ok", event).toBe(truth > 0);
    expect(Math.abs(found.value! - truth), event).toBeLessThanOrEqual(5 * found.stdError!);
  }
});
