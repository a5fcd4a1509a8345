import { expect, test } from "vitest";
import { expectClose } from "../../test/numbers.js";
import { InputError } from "../errors.js";
import values from "./fixtures/values.json" with { type: "json" };
import { logGamma } from "./gamma.js";
import { normalQuantile, normalQuantileInto, normalQuantileOfLog } from "./normal-quantile.js";
import { logNormalCdf, normalCdf } from "./normal.js";
import { studentQuantile } from "./student.js";

test.each([
  ["normalCdf", normalCdf],
  ["logNormalCdf", logNormalCdf],
  ["normalQuantile", normalQuantile],
  ["logGamma", logGamma],
] as const)("%s agrees with mpmath", (name, f) => {
  for (const [x, expected] of values[name]) expectClose(f(x), expected, 1e-12);
});

test("the quantile of a log probability reaches past underflow", () => {
  for (const [z, logP] of values.logNormalCdf)
    expectClose(normalQuantileOfLog(logP), z, 1e-12, 1e-15);
});

test("a batch of quantiles may overwrite its input", () => {
  const levels = Float64Array.of(0, 1e-200, 0.3, 0.5, 0.99, 1);
  const expected = levels.map(normalQuantile);
  normalQuantileInto(levels, levels);
  expect(levels).toEqual(expected);
  expect([levels[0], levels[5]]).toEqual([-Infinity, Infinity]);
});

test.each([-0.1, 1.1, NaN])("%d is not a probability", (p) => {
  expect(() => normalQuantile(p)).toThrow(InputError);
});

test("Student's quantile has its closed forms at 1, 2 and infinite degrees of freedom", () => {
  for (const p of [1e-100, 0.025, 0.4, 0.975]) {
    expectClose(studentQuantile(p, 1), -1 / Math.tan(Math.PI * p), 1e-11);
    expectClose(studentQuantile(p, 2), (2 * p - 1) / Math.sqrt(2 * p * (1 - p)), 1e-11);
    for (const df of [1e18, Infinity])
      expectClose(studentQuantile(p, df), normalQuantile(p), 1e-11);
  }
});
