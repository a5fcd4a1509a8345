import { binomial, gamma, normalSurvival, poisson, type Estimate } from "@is/core";
import { createRng, estimateOutput, simulate } from "@is/core";
import { logicProposal, logicSampler } from "@is/adaptive";
import { sumOf } from "@is/math";
import { buildModel } from "@is/variables";
import { describe, expect, test } from "vitest";
import { probability } from "../index.js";
import { pilot, sampler } from "../run.js";
import { logicEventOf } from "./logic/event.js";

type Spec = Parameters<typeof probability>[0];

const bits = (p: number, size: number) => ({ dist: "bernoulli", p, size }) as const;
const counts = (rate: number, size = 1) => ({ dist: "poisson", rate, size }) as const;
const gauss = { dist: "normal", mean: 0, sd: 1 } as const;
const Q = normalSurvival;
const run = (variables: Spec["variables"], event: string, more: Partial<Spec> = {}) =>
  probability({ variables, event, samples: 200, seed: 1, ...more });

function expectNear({ value, stdError, verdict }: Estimate, truth: number, error: number): void {
  expect(Math.abs(value! - truth)).toBeLessThan(4 * stdError!);
  expect(stdError).toBeLessThan(error * Math.abs(truth));
  expect(verdict).toBe("ok");
}

describe("logic over independent inputs", () => {
  const [p, life] = [1e-3, { dist: "gamma", shape: 3, rate: 1 } as const];
  const cases: [string, Spec["variables"], number][] = [
    ["sum(b) >= 4", { b: bits(p, 20) }, binomial({ n: 20, p }).survival(3)],
    ["mean(b) == 0.2", { b: bits(p, 20) }, 4845 * p ** 4 * (1 - p) ** 16],
    // Three tenths add up to just over 0.3.
    ["sum(0.1 * b) > 0.3", { b: bits(p, 20) }, binomial({ n: 20, p }).survival(2)],
    ["1 - (1 - b[1] * b[2]) * (1 - b[1] * b[3]) > 0", { b: bits(p, 3) }, 2 * p ** 2 - p ** 3],
    ["sum(n) > 60", { n: counts(2, 3) }, poisson({ rate: 6 }).survival(60)],
    ["-2 * sum(n) >= -10", { n: counts(10, 4) }, poisson({ rate: 40 }).cdf(5)],
    ["n > 1006000", { n: counts(1e6) }, poisson({ rate: 1e6 }).survival(1_006_000)],
    ["count(x > 3) >= 5", { x: { ...gauss, size: 9 } }, binomial({ n: 9, p: Q(3) }).survival(4)],
    ["x^2 > 25 and not 6 < x < 7", { x: gauss }, 2 * Q(5) - Q(6) + Q(7)],
    ["x + 4 * b > 5", { x: gauss, b: bits(p, 1) }, p * Q(1) + (1 - p) * Q(5)],
    ["log(max(x) / 2) < -3", { x: { ...life, size: 3 } }, gamma(life).cdf(2 * Math.exp(-3)) ** 3],
  ];
  test.each(cases)("%s is exact", (event, variables, truth) => {
    const { method, estimates, evaluations } = run(variables, event);
    expect([method, evaluations]).toEqual(["exact decision diagram", 200]);
    expectNear(estimates.probability, truth, 1e-9);
  });

  test("keeps the logarithm of a probability that underflows", () => {
    const { log10, verdict } = run({ b: bits(1e-5, 80) }, "all(b)").estimates.probability;
    expect([Number(log10!.toFixed(9)), verdict]).toEqual([-400, "ok"]);
  });

  test("says that an event is impossible, and accepts one that is certain", () => {
    const never = run({ b: bits(0.1, 5) }, "b[1] and sum(b) == 0").estimates.probability;
    expect(never).toMatchObject({ value: 0, interval: [0, 0], verdict: "caution" });
    expect(never.warnings.map(({ code }) => code)).toEqual(["impossible-event"]);
    const always = run({ b: bits(0.1, 5) }, "sum(b) <= 5").estimates.probability;
    expect(always).toMatchObject({ value: 1, verdict: "ok" });
  });

  test.each<[string, Partial<Spec>]>([
    ["x > 1", {}],
    ["x + y > 1", {}],
    ["sin(x) > 0.5 or y > 1", {}],
    ["x > 1 or y > 1", { correlation: [["x", "y", 0.5]] }],
  ])("leaves %s with %j to the learnt proposal", (event, more) => {
    expect(run({ x: gauss, y: gauss }, event, more).method).toBe("automatic importance sampling");
  });

  test("still refuses an event that is undefined", () => {
    expect(() => run({ n: counts(1, 2) }, "sqrt(n[1] - 1) > 1 and n[2] >= 0")).toThrow(/gives NaN/);
  });

  test("gives exact scenarios and derivatives, for causes that no draw shows", () => {
    const { estimates } = run({ b: bits(p, 2), x: gauss }, "all(b) or x > 8", {
      scenarios: { wide: { x: { sd: 2 } } },
      sweep: { "b.p": [0] },
      derivatives: ["b.p", "x.sd"],
    });
    expectNear(estimates["probability@wide"], p ** 2 + (1 - p ** 2) * Q(4), 1e-9);
    expectNear(estimates["probability@b.p=0"], Q(8), 1e-9);
    expectNear(estimates["d(probability)/d(b.p)"], 2 * p, 1e-5);
    const { value, stdError } = estimates["d(probability)/d(x.sd)"];
    expect(Math.abs(value! - (8 * Math.exp(-32)) / Math.sqrt(2 * Math.PI))).toBeLessThan(stdError!);
  });

  test("draws weighted points of the whole target, the same from a stored plan", () => {
    const input = { variables: { x: { ...gauss, size: 2 }, n: counts(3) }, event: "any(x > 1)" };
    const steps = pilot(input, { rng: createRng(1), samples: 4000 });
    let step = steps.next();
    while (!step.done) step = steps.next(step.value.evaluate());
    const { plan } = step.value;
    const [fresh, stored] = [plan, JSON.parse(JSON.stringify(plan))].map((each) =>
      simulate(sampler(each), { samples: 100, seed: 1 }),
    );
    expect(stored).toEqual(fresh);

    const { variables } = buildModel(input);
    const { evaluator } = buildModel({ ...input, event: "x[1] > 1.5 and x[2] < 0 and n > 2" });
    const logic = logicEventOf(buildModel(input))!;
    const design = logicProposal(logic, (plan.proposal as { logic: never }).logic).design();
    const tally = simulate(logicSampler(design, variables.marginals, evaluator), {
      samples: 10_000,
      seed: 1,
    });
    expectNear(estimateOutput(tally, 0), (Q(1.5) / 2) * poisson({ rate: 3 }).survival(2), 0.05);
  });
});

describe("beyond an exact diagram", () => {
  test("ties that rounding decides are sampled", () => {
    const event = "sum(0.1 * a) + sum(0.1 * b) > 0.6";
    const { method, estimates } = run({ a: bits(0.3, 8), b: bits(0.3, 8) }, event, {
      samples: 2000,
    });
    const totals = Array.from({ length: 9 }, (_, k) => ({
      total: Array.from({ length: k }).reduce<number>((sum) => sum + 0.1, 0),
      chance: Math.exp(binomial({ n: 8, p: 0.3 }).logPdf(k)),
    }));
    const hits = totals.flatMap((a) =>
      totals.map((b) => (a.total + b.total > 0.6 ? a.chance * b.chance : 0)),
    );
    expect(method).toBe("importance sampling from a decision diagram");
    expectNear(estimates.probability, sumOf(hits), 0.02);
  });

  test("both tails of a sum are tilted", () => {
    const model = buildModel({ variables: { n: counts(50, 4) }, event: "abs(sum(n) - 200) > 70" });
    const design = logicProposal(logicEventOf(model)!, { kind: "tilts" }).design();
    const tally = simulate(logicSampler(design, model.variables.marginals, model.evaluator), {
      samples: 10_000,
      seed: 1,
    });
    const total = poisson({ rate: 200 });
    expectNear(estimateOutput(tally, 0), total.survival(270) + total.cdf(129), 0.04);
  });

  test("real weights are rounded to a grid", { tags: ["sweep"] }, () => {
    const weights = Array.from({ length: 60 }, (_, k) => 1 + Math.sqrt(k) / 1000);
    const event = `dot([${weights.join()}], b) > 8.5`;
    const nearTies = `dot([${weights.join()}], b) > 8.04`;
    const tail = (k: number): number => binomial({ n: 60, p: 0.01 }).survival(k);
    expectNear(run({ b: bits(0.01, 60) }, event).estimates.probability, tail(8), 1e-3);
    const { interval, verdict } = run({ b: bits(0.01, 60) }, nearTies, { samples: 20_000 })
      .estimates.probability;
    expect(verdict).toBe("ok");
    expect(interval![0]).toBeGreaterThan(tail(8));
    expect(interval![1]).toBeLessThan(tail(7));
  });

  test("logic with no small diagram is sampled in populations", { tags: ["sweep"] }, () => {
    const rng = createRng("pairs");
    const pairs = Array.from({ length: 120 * 120 }, (_, k) => [
      1 + (k % 120),
      1 + Math.floor(k / 120),
    ])
      .filter(([i, j]) => i < j && rng.uniform() < 0.05)
      .map(([i, j]) => `(b[${i}] and b[${j}])`);
    const { method, estimates } = run({ b: bits(1e-8, 120) }, pairs.join(" or "), {
      samples: 4000,
    });
    expect(method).toBe("sequential sampling of the event's logic");
    // Two pairs at once add a millionth of this.
    expectNear(estimates.probability, pairs.length * 1e-16, 0.05);
  });
});
