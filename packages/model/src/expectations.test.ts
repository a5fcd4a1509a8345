import { expect, test } from "vitest";
import { expectation, probability } from "./index.js";

const normal = { dist: "normal", mean: 0, sd: 1 };

// Exact values from the normal distribution's closed forms.
test.each([
  [
    "rare outputs of either sign beside common ones",
    { x: normal },
    { "max(x - 4, 0)": 7.145258432e-6, "min(x + 4.5, 0)": -6.942120456e-7, "x^2": 1 },
  ],
  [
    "rare outputs in 50 dimensions",
    { x: { ...normal, size: 50 } },
    {
      "max(sum(x) / sqrt(50) - 4, 0)": 7.145258432e-6,
      "sum(x) / sqrt(50) < -3.5": 2.32629079e-4,
      "x[1] * x[2] + 1": 1,
    },
  ],
  [
    "an output too rare for any blind draw",
    { x: normal, y: normal },
    { "x + y > 12": 1.075986836e-17, "(x > 4) - 2 * (y > 4)": -3.167124183e-5 },
  ],
])("the automatic proposal serves %s", (_, variables, exact) => {
  const outputs = Object.fromEntries(Object.keys(exact).map((text) => [text, text]));
  const { estimates, evaluations } = expectation({ variables, outputs, samples: 20_000, seed: 1 });
  expect(evaluations).toBe(20_000);
  for (const [name, value] of Object.entries(exact)) {
    const found = estimates[name];
    expect(found.verdict, name).toBe("ok");
    expect(found.relativeError, name).toBeLessThan(0.04);
    expect(Math.abs(found.value - value), name).toBeLessThan(5 * found.stdError);
  }
});

test.each([
  { method: "tilt" },
  { method: "internal" },
  { method: "given", variables: { x: { ...normal, mean: 4 } } },
])("a $method proposal that sees one side of an output is not ok", (proposal) => {
  const outputs = { excess: "max(abs(x) - 4, 0)" };
  const run = expectation({
    variables: { x: normal },
    outputs,
    proposal,
    samples: 10_000,
    seed: 1,
  });
  expect(run.estimates.excess.verdict).not.toBe("ok");
});

test("a given proposal with too few samples to be checked is not ok for an event", () => {
  const proposal = { method: "given", variables: { x: { ...normal, mean: 5 } } };
  const input = { variables: { x: normal }, event: "abs(x) > 5", proposal, samples: 3999, seed: 1 };
  expect(probability(input).estimates.probability.verdict).toBe("caution");
});
