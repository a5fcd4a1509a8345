import { normalSurvival, type Estimate, type Result, type SimulatorHost } from "@is/core";
import { describe, expect, it } from "vitest";
import { expectation, probability, weightedSample } from "./index.js";

type Point = { x: number; y: number };
type Fields = (code: unknown) => object;

const normal = { dist: "normal", mean: 0, sd: 1 } as const;
const variables = { x: normal, y: normal };
const margin = ({ x, y }: Point): number => 3 - (x + y) / Math.SQRT2;
const shifted = { x: { ...normal, mean: 2 }, y: { ...normal, mean: 2 } };
const given = { method: "given", variables: shifted };

/** Runs `margin` as a module would be run. */
const host: SimulatorHost =
  () =>
  ([x, y], [out]) =>
    out.set(x.map((_, i) => margin({ x: x[i], y: y[i] })));

function expectNear({ value, stdError }: Estimate, truth: number, precision: number): void {
  expect(Math.abs(value! - truth)).toBeLessThan(4.5 * stdError!);
  expect(stdError).toBeLessThan(precision * truth);
}

const bitsOf = (result: Result): object => ({ ...result, seconds: 0 });
const ofEvent = (more: object) => (event: unknown) => ({ variables, event, ...more });
const ofMean = (more: object) => (m: unknown) => ({ variables, outputs: { m }, ...more });
const ofDensity = (more: object) => (m: unknown) => ({
  logDensity: "-(x^2 + y^2) / 2",
  domain: { x: [-8, 8], y: [-8, 8] },
  outputs: { m },
  ...more,
});

/** A case's call, direct and awaited, with this code as its model. */
function callsFor(fields: Fields, code: unknown) {
  const all = { ...fields(code), samples: 4500, seed: 1 };
  const call = ("event" in all ? probability : expectation) as typeof probability;
  return {
    direct: () => call(all as never, { host }),
    awaited: (options = {}) => call.async(all as never, options),
  };
}

const proposals = [
  { method: "auto" },
  { method: "plain" },
  given,
  { ...given, defensive: "auto" },
  { method: "cross-entropy" },
  { method: "efficient" },
  { method: "partition" },
  { method: "tilt" },
  { method: "tilt", statistic: "x + y" },
  { method: "internal" },
];
const extras = [
  { derivatives: ["x.mean"] },
  { scenarios: { wide: { x: { sd: 1.1 } } } },
  { sweep: { "x.mean": [0.1, 0.2] } },
  { efficiency: { other: { variables: shifted } } },
  { summaries: { m: { quantiles: [0.01], sd: true } }, resample: { count: 10 } },
];
const cases: [string, object, Fields][] = [
  ...proposals.map((proposal) => ["an event", proposal, ofEvent({ proposal })]),
  ...proposals.map((proposal) => ["a mean", proposal, ofMean({ proposal })]),
  ...extras.map((more) => ["a mean", more, ofMean(more)]),
  ["a definition", {}, (m: unknown) => ({ variables, define: { m }, event: "m < 0 or x < -3" })],
  ["a density", {}, ofDensity({ summaries: { m: { sd: true } } })],
] as never;

describe.each(cases)("%s with %j", (_, options, fields) => {
  it("gives a module's bits from a function, plain or async, called once an evaluation", async () => {
    const calls = { plain: 0, awaited: 0 };
    const ofModule = callsFor(fields, { module: "model.mjs" }).direct();
    const plain = callsFor(fields, (point: Point) => (calls.plain++, margin(point))).direct();
    const progress: number[] = [];
    const awaited = await callsFor(
      fields,
      async (point: Point) => (calls.awaited++, margin(point)),
    ).awaited({
      onProgress: ({ isPilot, evaluations }: { isPilot?: boolean; evaluations: number }) =>
        isPilot && progress.push(evaluations),
    });
    expect(bitsOf(plain)).toEqual(bitsOf(ofModule));
    expect(bitsOf(awaited)).toEqual(bitsOf(ofModule));
    expect(calls).toEqual({ plain: plain.evaluations, awaited: plain.evaluations });
    // Each report comes before its batch, so the last falls short by at most one batch.
    const unreported = plain.details.pilotEvaluations - progress.at(-1)!;
    expect(unreported).toBeGreaterThanOrEqual(0);
    expect(unreported).toBeLessThanOrEqual(1024);
  });

  it.skipIf(options === proposals[1])("stops in its pilot on a signal", async () => {
    const signal = { aborted: false };
    let calls = 0;
    const stopping = (point: Point) => ((signal.aborted = ++calls >= 5), margin(point));
    const { details } = await callsFor(fields, stopping).awaited({ signal });
    expect(details).toMatchObject({ stopped: "interrupted", isPilot: true });
    expect(calls).toBe(5);
  });
});

it.each<[Fields, RegExp, unknown[]]>([
  [ofMean({ proposal: { ...given, weights: "separate" } }), /Use joint/, ["proposal", "weights"]],
  [
    (m) => ({
      variables,
      define: { m },
      event: "m < 0",
      proposal: { method: "tilt", statistic: "m" },
    }),
    /\bm\b/,
    ["proposal", "statistic"],
  ],
  [(m) => ({ ...ofDensity({})("x"), logDensity: m }), /Give text/, ["logDensity"]],
])("refuses a function where it refuses a module: %#", async (fields, message, path) => {
  const fault = expect.objectContaining({ message: expect.stringMatching(message), path });
  expect(callsFor(fields, { module: "model.mjs" }).direct).toThrow(fault);
  expect(callsFor(fields, margin).direct).toThrow(fault);
  await expect(callsFor(fields, async () => 1).awaited()).rejects.toThrow(fault);
});

it.each(proposals)("blames the function for a fault under %j", async (proposal) => {
  const fields = ofEvent({ proposal });
  const fault = expect.objectContaining({
    message: expect.stringMatching(/returned NaN.* at the point x = /),
    path: ["event"],
  });
  expect(callsFor(fields, () => NaN).direct).toThrow(fault);
  await expect(callsFor(fields, async () => NaN).awaited()).rejects.toThrow(fault);
  expect(callsFor(fields, async () => 1).direct).toThrow(/\.async\(/);
});

describe("a function", () => {
  it("takes a vector as a list", () => {
    const { estimates } = probability({
      variables: { z: { ...normal, size: 4 } },
      event: ({ z }: { z: number[] }) => 8 - z.reduce((sum, each) => sum + each),
      seed: 1,
    });
    expectNear(estimates.probability, normalSurvival(4), 0.05);
  });

  it("may say only whether the event holds", () => {
    const { estimates } = probability({ variables, event: (point) => margin(point) < 0, seed: 1 });
    expectNear(estimates.probability, normalSurvival(3), 0.1);
  });

  it("may return several outputs, and is still called once a point", async () => {
    let calls = 0;
    const model = async ({ x, y }: Point) => (calls++, { square: x * x, isHigh: y > 1 });
    const outputs = { square: model, high: { function: model, output: "isHigh" } };
    const { estimates, evaluations } = await expectation.async({ variables, outputs, seed: 1 });
    expectNear(estimates.square, 1, 0.05);
    expectNear(estimates.high, normalSurvival(1), 0.05);
    expect(calls).toBe(evaluations);
  });

  it.each([
    [3, 500],
    [1e-5, 100_000],
  ])("that takes %d seconds gets a budget of %i", (seconds, budget) => {
    const event = { function: margin, seconds };
    const { evaluations } = probability({ variables, event, proposal: { method: "plain" } });
    expect(evaluations).toBe(budget);
  });

  it.each([
    [{ event: { function: margin, module: "model.mjs" } }, /Give only one/],
    [{ event: { function: margin, timeout: 1 } }, /cannot be timed out/],
    [{ event: { function: "margin" } }, /Only a program can give a function/],
    [{ event: "x > 1", define: margin }, /This is a function. Give .* name: value/],
  ])("is refused in %o", (fields, message) => {
    expect(() => probability({ variables, ...fields } as never)).toThrow(message);
  });
});

it("awaits a weighted sample, with the same bits", async () => {
  const fields = { data: { w: [1, 2, 1], y: [1, 2, 5] }, weight: "w", outputs: "y", seed: 1 };
  const result = await weightedSample.async(fields);
  expect(result.estimates.y.value).toBeCloseTo(2.5, 12);
  expect(bitsOf(result)).toEqual(bitsOf(weightedSample(fields)));
});
