import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { compileFormulas } from "./index.js";

const cases: { name: string; args: number[]; expected: string }[] = JSON.parse(
  readFileSync(new URL("../fixtures/log-densities.json", import.meta.url), "utf8"),
);

function call(name: string, args: number[]): number {
  const text = `${name}(${args.map((_, k) => `x[${k + 1}]`).join(", ")})`;
  const out = new Float64Array(1);
  compileFormulas([{ text, path: [] }], { inputs: [{ name: "x", size: args.length }] }).evaluate(
    args.map((x) => Float64Array.of(x)),
    [out],
  );
  return out[0];
}

it.each(cases)("$name$args is $expected", ({ name, args, expected }) => {
  expect(call(name, args)).toBeCloseTo(Number(expected), 10);
});

it("is NaN for a parameter or a count that cannot be", () => {
  expect(call("normalLpdf", [1, 0, -1])).toBeNaN();
  expect(call("bernoulliLogitLpmf", [2, 0])).toBeNaN();
  expect(call("poissonLpmf", [1.5, 2])).toBeNaN();
});

it("adds exponentials without overflow or loss", () => {
  expect(call("log_sum_exp", [900, 900, 900])).toBeCloseTo(900 + Math.log(3), 10);
  for (const x of [-700, -36, -20, -1, 0, 5])
    expect(call("log1p_exp", [x]) / Math.log1p(Math.exp(x))).toBeCloseTo(1, 14);
  expect([-Infinity, 900, Infinity].map((x) => call("softplus", [x]))).toEqual([0, 900, Infinity]);
});
