import { readFileSync } from "node:fs";
import { createRng, normalSurvival } from "@is/core";
import { expect, test } from "vitest";
import { codedLink } from "./link.js";
import { codeSchema, planCode } from "./plan.js";

const fixtures: { code: string; fading: string; rate: number; se: number }[] = JSON.parse(
  readFileSync(new URL("plain-rates.json", import.meta.url), "utf8"),
);

function run(code: unknown, fading: string, db: number, n: number, plain = false) {
  const link = codedLink(planCode(codeSchema.parse(code), { modulation: "bpsk", fading }), db, {
    plain,
  });
  const [logWeights, errors] = [new Float64Array(n), new Float64Array(n)];
  link.sample(createRng(1), logWeights, errors);
  const values = errors.map((error, i) => error * Math.exp(logWeights[i]));
  const rate = values.reduce((a, b) => a + b) / n;
  const se = Math.sqrt(values.reduce((sum, value) => sum + (value - rate) ** 2, 0)) / n;
  expect(se / rate).toBeLessThan(0.06);
  return { rate, se, bound: link.reference?.value ?? NaN };
}

test.each(fixtures)(
  "$code, fading $fading, agrees with NumPy at 1 dB",
  ({ code, fading, rate, se }) => {
    for (const plain of [false, true]) {
      const found = run(code, fading, 1, code.startsWith("golay") ? 3000 : 40_000, plain);
      expect(Math.abs(found.rate - rate)).toBeLessThan(4 * Math.hypot(se, found.se));
    }
  },
);

test.each([0, 18.2])("a repetition code has its closed forms at %d dB", (db) => {
  const snr = 10 ** (db / 10);
  const p = (1 - Math.sqrt(snr / (2 + snr))) / 2;
  const exact = { none: normalSurvival(Math.sqrt(2 * snr)), rayleigh: p * p * (3 - 2 * p) };
  for (const [fading, value] of Object.entries(exact)) {
    const { rate, se } = run({ generator: [[1, 1]] }, fading, db, 5000);
    expect(Math.abs(rate - value)).toBeLessThan(4 * se);
  }
});

test.each([
  ["hamming-15-11", 15, 11, 3, 35],
  ["golay-23-12", 23, 12, 7, 253],
  ["golay-24-12", 24, 12, 8, 759],
])("%s meets the union bound's first term at 13 dB", (code, n, k, d, count) => {
  const first = ((count * d) / n) * normalSurvival(Math.sqrt(((2 * d * k) / n) * 10 ** 1.3));
  const { rate, se, bound } = run(code, "none", 13, 1000);
  expect(bound / first).toBeCloseTo(1, 3);
  expect(Math.abs(rate - bound)).toBeLessThan(4 * se);
});

test.each([
  [Array.from({ length: 17 }, () => [1]), /17 rows.*16/],
  [[Array.from({ length: 129 }, () => 1)], /129 columns.*128/],
  [
    [
      [1, 1, 0],
      [0, 1, 1],
      [1, 0, 1],
    ],
    /rank/,
  ],
  [[[1, 2]], /0 or 1/],
  [[[1, 1], [1]], /first row/],
])("refuses bad generator %#", (generator, message) => {
  expect(() => planCode({ generator }, { modulation: "qpsk" })).toThrow(message);
});

test("names the modulations that carry a code", () => {
  expect(() => planCode("hamming-7-4", { modulation: "16-qam" })).toThrow(/bpsk or qpsk/);
});
