import { parseInput, type Estimate } from "@is/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import cases from "./fixtures/greeks.json" with { type: "json" };
import type { OptionInput } from "./input.js";
import { option, optionProblem } from "./problem.js";

const CALL = {
  payoff: "call",
  spot: 100,
  strike: 110,
  rate: 0.05,
  volatility: 0.2,
  maturity: 1,
} as const;
const [{ exact: CALL_VALUES }] = cases;

function expectNear(estimate: Estimate, exact: number, relativeError: number, label = ""): void {
  expect(estimate.verdict, label).toBe("ok");
  expect(Math.abs((estimate.value ?? NaN) - exact), label).toBeLessThan(
    4.5 * (estimate.stdError ?? NaN),
  );
  expect(estimate.relativeError, label).toBeLessThan(relativeError);
}

describe("the default method", () => {
  it.each(cases)(
    "matches mpmath for a $input.payoff struck at $input.strike",
    ({ input, exact }) => {
      const parsed = parseInput(optionProblem.schema, input);
      const { estimates } = option({ ...parsed, greeks: "all", samples: 20_000, seed: 1 });
      for (const [name, value] of Object.entries(exact)) {
        expectNear(estimates[name], value, 1e-3, name);
        expect((estimates[name].reference?.value ?? NaN) / value, name).toBeCloseTo(1, 8);
      }
    },
  );

  it("gives a far digital's delta, which a pathwise method takes for 0", () => {
    const { estimates } = option({
      ...CALL,
      payoff: "digital-call",
      strike: 200,
      greeks: ["delta"],
      seed: 1,
    });
    expectNear(estimates.delta, 7.777246612122728e-5, 1e-5);
  });

  it("covers as stated at a jump", () => {
    const covered = Array.from({ length: 300 }, (_, seed) => {
      const { interval, reference } = option({
        ...CALL,
        payoff: "digital-put",
        samples: 2048,
        seed,
      }).estimates.price;
      return (
        interval && reference && interval[0] <= reference.value && reference.value <= interval[1]
      );
    });
    // Three standard deviations below 285.
    expect(covered.filter(Boolean).length).toBeGreaterThan(273);
  });

  it("keeps put–call parity", () => {
    fc.assert(
      fc.property(
        fc.integer({ min: 10, max: 500 }),
        fc.integer({ min: 1, max: 2000 }),
        (strike, days) => {
          const input = { ...CALL, strike, maturity: days / 365, samples: 4096, seed: 1 };
          const [call, put] = [option(input), option({ ...input, payoff: "put" })].map(
            ({ estimates }) => estimates.price,
          );
          const gap =
            (call.value ?? NaN) -
            (put.value ?? NaN) -
            100 +
            strike * Math.exp(-0.05 * input.maturity);
          expect(Math.abs(gap)).toBeLessThan(
            5 * Math.hypot(call.stdError ?? NaN, put.stdError ?? NaN),
          );
        },
      ),
      { seed: 1, numRuns: 30 },
    );
  });
});

describe("a formula", () => {
  const formula = (text: string) =>
    option({ ...CALL, payoff: "formula", formula: text, greeks: ["vega"], seed: 1 }).estimates;
  const digital = (strike: number) =>
    option({ ...CALL, payoff: "digital-call", strike, samples: 4096, seed: 1 }).estimates.price
      .reference?.value ?? NaN;

  it("prices a call", () => {
    const { price, vega } = formula("max(S - strike, 0)");
    expectNear(price, CALL_VALUES.price, 1e-3);
    expectNear(vega, CALL_VALUES.vega, 1e-3);
  });

  it("finds a narrow window far out of the money", () => {
    expectNear(formula("S > 300 and S < 300.1").price, digital(300) - digital(300.1), 1e-3);
  });

  it("vouches for a payoff with jumps, wherever they fall in their strata", () => {
    const input = { ...CALL, payoff: "formula", formula: "S > 90 and S < 130" } as const;
    const exact = digital(90) - digital(130);
    for (let seed = 0; seed < 4; seed++)
      expectNear(option({ ...input, samples: 4000, seed }).estimates.price, exact, 1e-3);
  });

  it("does not vouch for a payoff that it never saw", () => {
    expect(formula("S < 0").price.verdict).toBe("unreliable");
  });
});

describe("the thesis's methods", () => {
  it.each([
    ["likelihood-ratio", 0.03],
    ["partition", 0.005],
  ] as const)("%s is unbiased", (method, error) => {
    const greeks = ["delta", "vega", "theta", "rho", "gamma"] as const;
    const { estimates } = option({ ...CALL, greeks, method, seed: 1 });
    for (const name of greeks) expectNear(estimates[name], CALL_VALUES[name], error, name);
  });

  it("has vega's variance by quadrature, 765.687, with the thesis's settings", () => {
    const partition = {
      width: 1.5,
      tail: { kind: "polynomial", power: 0.01 },
      defensive: 0,
      importance: { vega: 1 },
    } as const;
    const { estimates, evaluations } = option({
      ...CALL,
      greeks: ["vega"],
      method: "partition",
      partition,
      seed: 1,
    });
    expectNear(estimates.vega, CALL_VALUES.vega, 0.003);
    expect(((estimates.vega.stdError ?? NaN) ** 2 * evaluations) / 765.687).toBeCloseTo(1, 1);
  });
});

it("hands path payoffs on: an Asian with one fixing is a call", () => {
  expectNear(
    option({ ...CALL, payoff: "asian-call", fixings: 1, samples: 20_000, seed: 1 }).estimates.price,
    CALL_VALUES.price,
    0.01,
  );
});

it.each<[Partial<OptionInput>, RegExp]>([
  [{ strike: undefined }, /needs a strike/],
  [{ volatility: 20 }, /0.2 for 20%/],
  [{ barrier: 90 }, /takes no barrier/],
  [{ partition: { width: 1 } }, /method: partition/],
  [{ payoff: "formula", formula: "log(S - 100)" }, /NaN at S/],
])("refuses %o", (change, message) => {
  expect(() => option({ ...CALL, ...change })).toThrow(message);
});
