import type { Estimate } from "@is/core";
import { expect, it } from "vitest";
import cases from "./fixtures/quadrature.json" with { type: "json" };
import type { OptionInput } from "../input.js";
import { option } from "../problem.js";

const market: OptionInput = {
  payoff: "asian-call",
  spot: 100,
  strike: 100,
  rate: 0.05,
  dividend: 0.02,
  volatility: 0.2,
  maturity: 1,
  fixings: 12,
};
const run = (fields: object, seed = 1) =>
  option({ ...market, ...fields, samples: 40_000, seed }).estimates;

function expectNear({ value, stdError, verdict }: Estimate, truth: number, mostError: number) {
  expect(Math.abs((value ?? NaN) - truth)).toBeLessThan(4 * (stdError ?? NaN));
  expect(stdError).toBeLessThan(mostError);
  expect(verdict).toBe("ok");
}

it.each(cases)("matches quadrature: $payoff at $strike", ({ truth, ...fields }) => {
  const { price, delta, gamma, vega } = run(fields);
  // A Greek may be near 0, so its error is bounded on the larger of its own and the price's scale.
  const bound = (greek: number, unit: number) =>
    0.1 * Math.max(Math.abs(greek), truth.price / unit);
  expectNear(price, truth.price, 0.03 * truth.price);
  expectNear(delta, truth.delta, bound(truth.delta, 20));
  expectNear(gamma, truth.gamma, bound(truth.gamma, 100));
  expectNear(vega, truth.vega, bound(truth.vega, 0.2));
});

it.each([
  ["call", 100],
  ["call", 300],
  ["put", 100],
  ["put", 40],
])("matches the closed form of a geometric %s at %d", (type, strike) => {
  for (const estimate of Object.values(run({ payoff: `geometric-asian-${type}`, strike }))) {
    const truth = estimate.reference?.value ?? NaN;
    expectNear(estimate, truth, 0.005 * Math.abs(truth));
  }
});

it("adds a knock-in and a knock-out up to the plain option", () => {
  const plain = run({ payoff: "geometric-asian-put", fixings: 1 });
  const knockIn = run({ payoff: "down-and-in-put", barrier: 80 }, 2);
  const knockOut = run({ payoff: "down-and-out-put", barrier: 80 }, 3);
  for (const [name, { reference }] of Object.entries(plain)) {
    const [a, b] = [knockIn[name], knockOut[name]];
    const gap = (a.value ?? NaN) + (b.value ?? NaN) - (reference?.value ?? NaN);
    expect(Math.abs(gap)).toBeLessThan(4 * Math.hypot(a.stdError ?? NaN, b.stdError ?? NaN));
  }
});

it("gives exactly 0 when the barrier rules out every payment", () => {
  expect(run({ payoff: "up-and-out-call", strike: 130, barrier: 120 }).price).toMatchObject({
    value: 0,
    stdError: 0,
    verdict: "ok",
  });
});

it.each<[Partial<OptionInput>, string]>([
  [{ greeks: ["theta"] }, "delta, gamma, vega"],
  [{ method: "partition" }, "no method"],
  [{ fixings: undefined }, "needs fixings"],
  [{ barrier: 90 }, "takes no barrier"],
  [{ payoff: "up-and-in-put", barrier: 90 }, "above the spot"],
  [{ rate: 800 }, "0.05 for 5%"],
  [{ volatility: 20 }, "0.2 for 20%"],
])("refuses %j", (fields, message) => {
  expect(() => run(fields)).toThrow(message);
});
