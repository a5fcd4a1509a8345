import { expect, test } from "vitest";
import { MOST_EXPONENT, scaledPower } from "./power.js";

const logGrid = (from: number, to: number): Float64Array =>
  Float64Array.from({ length: 20_001 }, (_, i) => 2 ** (from + ((to - from) * i) / 20_000));

test.each([0.01, 1 / 1.5, 1, 2.5, MOST_EXPONENT])(
  "x^%d is right to a few roundings",
  (exponent) => {
    for (const values of [logGrid(-70, 70), logGrid(-1, 1)]) {
      const powers = values.slice();
      scaledPower(exponent, 1.8)(powers);
      const isClose = (x: number, i: number) =>
        Math.abs(powers[i] / (1.8 * x ** exponent) - 1) <= 6 * Number.EPSILON;
      expect(values.find((x, i) => !isClose(x, i))).toBeUndefined();
    }
  },
);

test("values outside the table are treated as ** treats them, in either lane", () => {
  for (const special of [0, 5e-324, 1e300, Infinity, NaN, -1])
    for (const lane of [0, 1, 2]) {
      const values = Float64Array.of(4, 4, 4).with(lane, special);
      scaledPower(0.5, 3)(values);
      expect(values[lane]).toBe(3 * special ** 0.5);
      expect(values[(lane + 1) % 3]).toBeCloseTo(6, 14);
    }
});
