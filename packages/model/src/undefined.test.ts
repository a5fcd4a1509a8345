import { describe, expect, it } from "vitest";
import { expectation, probability } from "./index.js";

const unit = { dist: "normal", mean: 0, sd: 1 } as const;
const variables = { x: { ...unit, size: 2 }, y: { ...unit, size: 2 } };
const squares = (values: ArrayLike<number>): number => values[0] ** 2 + values[1] ** 2;

describe.each([1, 2, 3])("a model that is undefined with probability 0 (seed %i)", (seed) => {
  // The ratio is F(2, 2), which passes t with probability 1 / (1 + t).
  it.each(["formula", "function"])("is estimated as a %s, within the budget", (kind) => {
    let calls = 0;
    const margin = ({ x, y }): number => (calls++, 199 - squares(x) / squares(y));
    const event = kind === "formula" ? "sum(x^2) / sum(y^2) > 199" : margin;
    const { estimates, evaluations } = probability({ variables, event, samples: 4000, seed });
    const { value, stdError, warnings } = estimates.probability;
    expect(Math.abs(value! - 1 / 200)).toBeLessThan(4.5 * stdError!);
    expect(stdError).toBeLessThan(0.3 / 200);
    expect(warnings.map(({ code }) => code)).not.toContain("undefined-points");
    expect(evaluations).toBeLessThanOrEqual(4000);
    if (kind === "function") expect(calls).toBe(evaluations);
  });
});

it("estimates a mean that is undefined on a diagonal", () => {
  const outputs = { sign: "(a - b) / abs(a - b) * (a + b > 5) + (a + b > 5)" };
  const { sign } = expectation({
    variables: { a: unit, b: unit },
    outputs,
    samples: 10_000,
    seed: 1,
  }).estimates;
  // By symmetry this is P(a + b > 5) = erfc(2.5) / 2.
  expect(Math.abs(sign.value! - 2.03476e-4)).toBeLessThan(4.5 * sign.stdError!);
  expect(sign.stdError).toBeLessThan(2e-5);
});

it.each([
  ["a half-space that ends at the origin", "log(x[1]) * x[1] / x[1] > 1.5"],
  ["a far region, behind the origin's 0/0", "sqrt(3 - x[1]) * x[2] / x[2] < 0.3"],
  ["the same region, in code", ({ x }) => Math.sqrt(3 - x[0]) * (x[1] / x[1]) - 0.3],
])("still refuses a model that is undefined on %s", (_, event) => {
  expect(() => probability({ variables, event, samples: 4000, seed: 1 })).toThrow(/NaN/);
});

it.each(["auto", "tilt", "cross-entropy", "internal", "efficient", "partition"])(
  "never calls code where it divides by 0, under the method %s",
  (method) => {
    function event({ a, b }): number {
      if (a === 0 || a === b) throw new RangeError("division by zero");
      return 4 - a - b;
    }
    const proposal = { method };
    const fields = { variables: { a: unit, b: unit }, event, proposal, sweep: { "a.sd": [1.1] } };
    const { estimates } = probability({ ...fields, samples: 10_000, seed: 1 });
    // erfc(2) / 2
    const { value, stdError } = estimates.probability;
    expect(Math.abs(value! - 2.338867e-3)).toBeLessThan(4.5 * stdError!);
    expect(stdError).toBeLessThan(3e-4);
  },
);
