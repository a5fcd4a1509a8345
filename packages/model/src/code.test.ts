import { allowSimulators, InputError, normalSurvival, type Estimate } from "@is/core";
import { afterEach, expect, it } from "vitest";
import { expectation, probability } from "./index.js";

const variables = { x: { dist: "normal", mean: 0, sd: 1, size: 2 } } as const;
const code = { module: "model.mjs" };
const TAIL = normalSurvival(4);

/** A host whose every program gives these results of s = (x[1] + x[2]) / √2, and counts its points. */
function host(results: Record<string, (s: number) => number>): { points: number } {
  const count = { points: 0 };
  allowSimulators(({ outputs }) => ([a, b], out) => {
    count.points += a.length;
    outputs.forEach((name, k) =>
      out[k].set(a.map((x, i) => results[name]((x + b[i]) / Math.SQRT2))),
    );
  });
  return count;
}

function expectNear({ value, stdError }: Estimate, truth: number): void {
  expect(Math.abs(value! - truth)).toBeLessThan(4.5 * stdError!);
  expect(stdError).toBeLessThan(0.1 * truth);
}

afterEach(() => allowSimulators(undefined));

it.each([
  [{ event: code }, ["event"]],
  [{ define: { unused: code }, event: "x[1] > 1" }, ["define", "unused"]],
])("refuses code that is not allowed: %j", (fields, path) => {
  expect(() => probability({ variables, ...fields })).toThrow(
    expect.objectContaining({ path, message: expect.stringContaining("--allow-code") }),
  );
});

it.each([
  [{}, /exactly one/],
  [{ ...code, command: ["a"] }, /exactly one/],
  [{ command: ["a"], export: "f" }, /Only a module/],
  [{ ...code, ouput: "a" }, /output/],
  [{ ...code, seconds: 0 }, /(than|above|>) ?0/],
  [{ command: "python3 model.py" }, /shell/],
])("refuses %j", (event, message) => {
  host({});
  expect(() => probability({ variables, event })).toThrow(message);
});

it.each([
  { event: code },
  { define: { s: code, twice: "2 * s" }, event: "twice > 8" },
  { define: { s: code }, event: "sqrt(s + 7) > sqrt(11)" },
])("finds a rare event, and counts every call: %j", (fields) => {
  const count = host({ event: (s) => 4 - s, s: (s) => s });
  const { estimates, evaluations } = probability({ variables, ...fields, seed: 1 });
  expectNear(estimates.probability, TAIL);
  expect(count.points).toBe(evaluations);
  expect(evaluations).toBeLessThanOrEqual(5000);
});

it("calls shared code once a point", () => {
  const count = host({ square: (s) => s * s, exp: Math.exp });
  const outputs = { square: code, growth: { ...code, output: "exp" }, plain: "x[1]^2" };
  const { estimates, evaluations } = expectation({ variables, outputs, seed: 1 });
  expectNear(estimates.square, 1);
  expectNear(estimates.growth, Math.exp(0.5));
  expectNear(estimates.plain, 1);
  expect(count.points).toBe(evaluations);
});

it("gives slow code a budget of hundreds", () => {
  const count = host({ event: (s) => 2 - s });
  const { evaluations } = probability({ variables, event: { ...code, seconds: 3 }, seed: 1 });
  expect([count.points, evaluations]).toEqual([500, 500]);
});

it("blames the code, and not the partition, for a fault in the pilot", () => {
  host({
    y() {
      throw new InputError("The module failed.");
    },
  });
  expect(() =>
    expectation({ variables, outputs: { y: code }, proposal: { method: "partition" } }),
  ).toThrow(expect.objectContaining({ path: ["outputs", "y"] }));
});
