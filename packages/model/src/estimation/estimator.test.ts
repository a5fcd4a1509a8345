import { describe, expect, it } from "vitest";
import { probability, type ProbabilityInput } from "../index.js";

const chance = (fields: Partial<ProbabilityInput>) =>
  probability({
    variables: { x: { dist: "normal", mean: 0, sd: 1 } },
    event: "x < 3",
    proposal: {
      method: "given",
      secondOpinion: false,
      variables: { x: { dist: "normal", mean: 3, sd: 1 } },
      defensive: 0.2,
    },
    samples: 5000,
    seed: 1,
    ...fields,
  }).estimates.probability;

describe("the estimator of a problem file", () => {
  it.each([
    "maximum-likelihood",
    "unbiased-regression",
    { name: "exponential", steps: 3 },
    { name: "integration", about: 1 },
  ])("can be %j", (estimator) => {
    const { value, stdError, bias, verdict } = chance({
      estimator,
      interval: "johnson",
      bias: true,
    });
    expect(verdict).toBe("ok");
    expect(stdError).toBeLessThan(5e-5);
    expect(Math.abs(value! - 0.99865010196837)).toBeLessThan(4.5 * stdError!);
    expect(Math.abs(bias ?? NaN)).toBeLessThan(0.1 * stdError!);
  });

  it("is refused with a remedy when misspelt", () => {
    expect(() => chance({ estimator: "exponental" })).toThrow("exponential");
    expect(() => chance({ estimator: { name: "exponential", step: 3 } })).toThrow("steps");
    expect(() => chance({ estimator: { name: "exponential", steps: 0 } })).toThrow("from 1");
  });
});
