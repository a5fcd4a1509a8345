import { normalSurvival, type Estimate } from "@is/core";
import { describe, expect, test } from "vitest";
import { expectation, probability } from "../problems.js";

const standard = { dist: "normal", mean: 0, sd: 1 } as const;
const density = (z: number): number => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
const miss = ({ value, stdError }: Estimate, exact: number): number =>
  Math.abs(value! - exact) / stdError!;

function expectClose(estimate: Estimate, exact: number, relativeError: number): void {
  expect(estimate.warnings).toEqual([]);
  expect(miss(estimate, exact)).toBeLessThan(4.5);
  expect(estimate.stdError).toBeLessThan(relativeError * Math.abs(exact));
}

describe("a sweep has no ok estimate that is far off", () => {
  const shifts = Array.from({ length: 17 }, (_, k) => k / 2 - 2);
  const sweep = { "y.mean": { from: -2, to: 6, points: 17 } };
  const variables = { x: standard, y: standard };
  const either = (a: number, b: number): number => a + b - a * b;
  const cases = [
    { method: "plain", event: "y > 1", exact: (m: number) => normalSurvival(1 - m) },
    { method: "plain", event: "y < 1", exact: (m: number) => normalSurvival(m - 1) },
    {
      method: "auto",
      event: "x + y > 7",
      exact: (m: number) => normalSurvival((7 - m) / Math.SQRT2),
    },
    { method: "auto", event: "x > 5", exact: () => normalSurvival(5) },
    {
      method: "auto",
      // The second term is 0. It keeps the event from being solved exactly, as logic.
      event: "x > 4.5 or y + 0 * x > 8",
      exact: (m: number) => either(normalSurvival(4.5), normalSurvival(8 - m)),
    },
  ] as const;

  test.each(cases)("$event, $method", ({ method, event, exact }) => {
    for (const seed of [1, 2, 3]) {
      const { estimates } = probability({
        variables,
        event,
        sweep,
        proposal: { method },
        samples: 30_000,
        seed,
      });
      const trusted = shifts.filter((m) => estimates[`probability@y.mean=${m}`].verdict === "ok");
      for (const m of trusted)
        expect(miss(estimates[`probability@y.mean=${m}`], exact(m))).toBeLessThan(5);
      expect(trusted).toContain(-0.5);
    }
  });

  test("where the error bar shrinks", () => {
    const { estimates } = expectation({
      variables,
      outputs: { y: "y" },
      sweep: { "y.mean": [1, 8] },
      proposal: { method: "plain" },
      estimator: "integration",
      samples: 20_000,
      seed: 1,
    });
    expectClose(estimates["y@y.mean=1"], 1, 0.05);
    expect(miss(estimates["y@y.mean=8"], 8)).toBeGreaterThan(100);
    expect(estimates["y@y.mean=8"].verdict).toBe("unreliable");
  });

  test("where the proposal never visits a region that the scenario favours", () => {
    const { estimates } = probability({
      variables,
      event: "x > 4.5 or y > 6",
      proposal: { method: "given", variables: { x: { ...standard, mean: 4.5 } } },
      sweep: { "y.mean": [0.5, 1, 1.5] },
      samples: 40_000,
      seed: 1,
    });
    for (const m of [0.5, 1, 1.5])
      expect(estimates[`probability@y.mean=${m}`].verdict).not.toBe("ok");
  });

  test("where only a farther value's check finds such a region", () => {
    const { estimates } = probability({
      variables,
      event: "x > 4.5 or y > 6",
      proposal: {
        method: "given",
        variables: { x: { ...standard, mean: 4.5 } },
        secondOpinion: false,
      },
      sweep: { "y.mean": [0.1, 1.5] },
      samples: 40_000,
      seed: 1,
    });
    const codesAt = (m: number) =>
      estimates[`probability@y.mean=${m}`].warnings.map(({ code }) => code);
    expect([codesAt(0.1), codesAt(1.5)]).toEqual([["missed-region"], ["second-opinion"]]);
  });
});

test("scenarios replace parameters or distributions, and notice missing support", () => {
  const { estimates, evaluations } = expectation({
    variables: { u: { dist: "uniform", min: 0, max: 1, size: 2 } },
    outputs: { total: "sum(u)" },
    scenarios: {
      narrow: { u: { max: 0.8 } },
      skew: { "u[2]": { dist: "beta", alpha: 2, beta: 1 } },
      wide: { u: { max: 1.001 } },
    },
    samples: 30_000,
    seed: 1,
  });
  expect(evaluations).toBeLessThanOrEqual(30_000);
  expectClose(estimates["total@narrow"], 0.8, 0.01);
  expectClose(estimates["total@skew"], 7 / 6, 0.01);
  expect(estimates["total@wide"].verdict).toBe("unreliable");
});

describe("derivatives", () => {
  test("of a rare event, with correlation", () => {
    const { estimates } = probability({
      variables: { x: standard, y: standard },
      correlation: [["x", "y", 0.5]],
      event: "x + y > 9",
      derivatives: ["x.mean", "y.sd"],
      samples: 20_000,
      seed: 1,
    });
    const [sd, z] = [Math.sqrt(3), 9 / Math.sqrt(3)];
    expectClose(estimates["d(probability)/d(x.mean)"], density(z) / sd, 0.03);
    expectClose(estimates["d(probability)/d(y.sd)"], (density(z) * z) / 2, 0.03);
  });

  test("of vectors, truncated and discrete variables, with a baseline", () => {
    const { estimates } = expectation({
      variables: {
        v: { dist: "normal", mean: 1e6, sd: 0.01, size: 3 },
        t: { ...standard, lower: 0 },
        n: { dist: "poisson", rate: 4 },
      },
      outputs: { v: "sum(v)", t: "t", n: "n^2" },
      derivatives: ["v.mean", "v[2].mean", "t.mean", "n.rate"],
      proposal: { method: "plain" },
      samples: 40_000,
      seed: 1,
    });
    expectClose(estimates["d(v)/d(v.mean)"], 3, 0.02);
    expectClose(estimates["d(v)/d(v[2].mean)"], 1, 0.02);
    expectClose(estimates["d(t)/d(t.mean)"], 1 - 2 / Math.PI, 0.02);
    expectClose(estimates["d(n)/d(n.rate)"], 9, 0.02);
  });

  test.each([
    ["u.max", /moves an end/],
    ["b.n", /cannot vary smoothly/],
    ["u.mxa", /no number called/],
    ["u", /VARIABLE.PARAMETER/],
  ])("refuse %s", (reference, message) => {
    const variables = {
      u: { dist: "uniform", min: 0, max: 1 },
      b: { dist: "binomial", n: 5, p: 0.5 },
    } as const;
    expect(() =>
      probability({
        variables,
        event: "u > b",
        derivatives: [reference],
        proposal: { method: "plain" },
      }),
    ).toThrow(message);
  });
});

test("efficiency matches the closed form, and says when it cannot tell", () => {
  const shifted = (mean: number) => ({ variables: { x: { mean } }, defensive: 0 });
  const common = { variables: { x: standard }, event: "x > 3", samples: 40_000, seed: 1 };
  const given = (defensive: number) =>
    ({ method: "given", variables: { x: { ...standard, mean: 3 } }, defensive }) as const;
  const { estimates } = probability({
    ...common,
    proposal: given(0.1),
    efficiency: {
      two: shifted(2),
      four: shifted(4),
      half: { defensive: 0.5 },
      ratio: { defensive: 0.5, estimator: "ratio" },
      narrow: { variables: { x: { mean: 3, sd: 0.3 } }, defensive: 0 },
      cut: { variables: { x: { mean: 3, upper: 4 } }, defensive: 0 },
    },
  });
  const p = normalSurvival(3);
  const gain = (m: number): number =>
    (p * (1 - p)) / (Math.exp(m * m) * normalSurvival(3 + m) - p * p);
  expectClose(estimates["efficiency(probability)@two"], gain(2), 0.02);
  expectClose(estimates["efficiency(probability)@four"], gain(4), 0.02);
  // By the midpoint rule on [3, 11] with 80,000 steps. Unstratified, it would be 95.97.
  expectClose(estimates["efficiency(probability)@half"], 109.887, 0.01);
  expectClose(estimates["efficiency(probability)@ratio"], 101.613, 0.05);
  expect(estimates["efficiency(probability)@narrow"].verdict).toBe("unreliable");
  expect(estimates["efficiency(probability)@cut"].value).toBeNull();
});
