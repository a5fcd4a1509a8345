import { createRng, parseInput, planOf } from "@is/core";
import type { AwaitedOptions, LibraryCall, Problem, Result } from "@is/core";
import { sumOf } from "@is/math";
import { describe, expect, it } from "vitest";
import { credit, finance, option, ruin } from "./index.js";

const run = { samples: 3000, seed: 1 };

/** A problem's call with some fields, whatever their type. */
function bound<Fields>(name: string, call: LibraryCall<Fields>, fields: NoInfer<Fields>) {
  const all = { ...run, ...fields };
  return {
    problem: finance.problems.find((each) => each.name === `finance/${name}`) as Problem,
    fields,
    direct: () => call(all),
    awaited: (options?: AwaitedOptions) => call.async(all, options),
  };
}

const market = { spot: 100, strike: 110, rate: 0.05, volatility: 0.2, maturity: 1 };
const portfolio = { pd: [0.01, 0.02, 0.005, 0.03], exposure: [5, 3, 8, 2] };
const book = { portfolio, assetCorrelation: 0.3, thresholds: [10], levels: [0.999] };

const PILOTED = {
  "two-step credit": bound("credit", credit, book),
  "cross-entropy credit": bound("credit", credit, { ...book, method: "cross-entropy" }),
  "plain credit": bound("credit", credit, { ...book, method: "plain" }),
  "a partition": bound("option", option, { ...market, payoff: "call", method: "partition" }),
  "an Asian option": bound("option", option, { ...market, payoff: "asian-call", fixings: 4 }),
  "a knock-in": bound("option", option, {
    ...market,
    payoff: "up-and-in-call",
    fixings: 4,
    barrier: 130,
  }),
  "a tilted walk": bound("ruin", ruin, {
    capital: 20,
    step: { dist: "normal", mean: 0.1, sd: 1 },
    horizon: 30,
  }),
  "a heavy-tailed walk": bound("ruin", ruin, {
    capital: 50,
    premium: 2,
    step: { dist: "lognormal", meanLog: 0, sdLog: 1 },
    subtract: true,
    horizon: 10,
  }),
};
const PLAIN = { "a European option": bound("option", option, { ...market, payoff: "put" }) };

const timeless = (result: Result) => JSON.stringify({ ...result, seconds: 0 });

it.each(Object.entries({ ...PILOTED, ...PLAIN }))(
  "%s gives the same bits when awaited",
  async (_, call) => {
    expect(timeless(await call.awaited())).toBe(timeless(call.direct()));
  },
);

describe.each(Object.entries(PILOTED))("the pilot of %s", (_, { problem, fields, awaited }) => {
  it("asks for as many evaluations as it reports", () => {
    const context = { rng: createRng(1), samples: run.samples };
    const pilot = planOf(problem, parseInput(problem.schema, fields), context);
    const sizes: number[] = [];
    let step = pilot.next();
    for (; !step.done; step = pilot.next(step.value.evaluate())) sizes.push(step.value.size);
    expect(sizes).not.toEqual([]);
    expect(sumOf(sizes)).toBe(step.value.evaluations);
  });

  it("reports its progress, and stops on a signal", async () => {
    const signal = { aborted: false };
    const onProgress = ({ isPilot = false }) => (signal.aborted = isPilot);
    const { estimates, details } = await awaited({ signal, onProgress });
    expect(details.stopped).toBe("interrupted");
    expect(Object.values(estimates)).toMatchObject([{ warnings: [{ code: "stopped-in-pilot" }] }]);
  });
});

it("warns when a cross-entropy pilot falls short of its target", () => {
  const column = (value: number) => Array.from({ length: 100 }, () => value);
  const { estimates } = credit({
    ...run,
    portfolio: { pd: column(0.01), exposure: column(1) },
    // With no common factor, no shift can raise the loss.
    assetCorrelation: 0,
    thresholds: [50],
    levels: [0.9],
    method: "cross-entropy",
  });
  const short = expect.objectContaining({ code: "target-not-reached", severity: "caution" });
  expect(estimates["tail@50"].warnings).toContainEqual(short);
  expect(estimates["var@0.9"].warnings).toContainEqual(short);
  expect(estimates.expectedLoss.warnings).not.toContainEqual(short);
});
