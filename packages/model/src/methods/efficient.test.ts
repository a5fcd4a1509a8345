import { expect, test } from "vitest";
import { probability } from "../index.js";

test("a gamma whose draws underflow is fitted through its normal score", () => {
  const { value, stdError } = probability({
    variables: { x: { dist: "gamma", shape: 0.001, rate: 1 } },
    event: "x > 1",
    proposal: { method: "efficient" },
    samples: 20_000,
    seed: 1,
  }).estimates.probability;
  // scipy.special.gammaincc(0.001, 1)
  expect(Math.abs(value - 2.19608358e-4)).toBeLessThan(4 * stdError);
  expect(stdError / value).toBeLessThan(0.03);
});
