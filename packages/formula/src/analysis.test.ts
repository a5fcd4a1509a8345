import { expect, it } from "vitest";
import { compileEvent, compileFormulas, linearForm } from "./index.js";

const scope = {
  inputs: [{ name: "x" }, { name: "v", size: 3 }],
  define: { total: "sum(v)", unused: "log(x)" },
};
const source = (text: string) => ({ text, path: [] });

it.each([
  ["total - 2 * x", true],
  ["x^2 / (100 * pi) + sqrt(2) * abs(x)", true],
  ["1 / (1 + x^2)", true],
  ["x > 0 and not v[1] == 2 ? max(v) : exp(-abs(x))", true],
  ["1 / x", false],
  ["x / 0", false],
  ["sqrt(x)", false],
  ["asin(x)", false],
  ["log(x) > 1", false],
  ["exp(x)", false],
  ["(x^16)^16", false],
  ["x + inf", false],
  ["0 / 0", false],
])("says whether %s is sure to be finite", (text, expected) => {
  expect(compileFormulas([source(text)], scope).staysFinite(1e12)).toBe(expected);
  expect(compileEvent(source(`(${text}) > 0`), scope).staysFinite(1e12)).toBe(expected);
});

it.each([
  ["x", 0, [0], [1]],
  ["3 - total / 4 + v[2]", 3, [1, 2, 3], [-0.25, 0.75, -0.25]],
  ["2 * (x + 1e300) * max(1, 2)", 4e300, [0], [4]],
  ["dot(cumsum(v), [1, 2, 3]) - (2 > 1)", -1, [1, 2, 3], [6, 5, 3]],
  ["(x + 2) / 2 + 2", 3, [0], [0.5]],
  ["7", 7, [], []],
])("reads %s as linear", (text, constant, columns, slopes) => {
  expect(linearForm(source(text), scope)).toEqual({ constant, columns, slopes });
});

it.each(["x * v[1]", "abs(x)", "1 / x", "x / 0", "x + (x > 1e300)", "x + 1e-30 * sin(x)"])(
  "does not read %s as linear",
  (text) => expect(linearForm(source(text), scope)).toBeUndefined(),
);
