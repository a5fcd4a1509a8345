import { expect, it } from "vitest";
import { compileBranches, type Branch } from "./branches.js";

const scope = { inputs: [{ name: "a" }, { name: "s" }] };
const rows = {
  count: 2,
  inputs: [{ name: "y" }],
  columns: [Float64Array.of(1, 3)],
  place: () => "",
};
const read = (text: string) => compileBranches({ text, path: [] }, scope, rows);
const point = (a: number) => [Float64Array.of(a), Float64Array.of(1)];

function totalAt(branch: Branch, a: number): number {
  const out = new Float64Array(1);
  branch.compile().total(point(a), out);
  return out[0];
}

it.each([
  ["normal_lpdf(y, a, s) + poisson_lpmf(y, s) + gamma_lpdf(y, a, s)", 1, false],
  ["-abs(y - a) / s - max(a, 0) - log(1 + exp(a * y))", 1, false],
  ["cauchy_lpdf(y, a, s)", 1, true],
  ["log_sum_exp([a, s, a * s])", 3, false],
  ["log(0.3 * normalPdf(y - a) + 0.7 * exp(-y * s))", 2, true],
  ["normal_lpdf(y, abs(a), 1) - min(a^2, s^2)", 4, false],
  ["a > 1 ? -a : -s", 2, false],
])("counts the branches of %s", (text, count, hasPeakedRows) => {
  expect(read(text)).toMatchObject({ count, hasPeakedRows });
});

it("starts at the term that counts most, and keeps the others from underflowing", () => {
  const first = read("log(2 * exp(-a^2) + exp(-(a - 100)^2) / 4)").at(point(99));
  const [other] = first.neighbours();
  expect(totalAt(first, 99)).toBeCloseTo(2 * (-1 - Math.log(4)), 10);
  expect(totalAt(other, 99)).toBeCloseTo(2 * (Math.LN2 - 99 ** 2), 8);
  expect(other.neighbours().map(({ key }) => key)).toEqual([first.key]);
});
