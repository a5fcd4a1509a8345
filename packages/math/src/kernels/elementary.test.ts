import { expect, test } from "vitest";
import { expInto, logInto } from "./elementary.js";
import { SLOT_SIZE } from "./module.js";

const grid = (from: number, to: number): Float64Array =>
  Float64Array.from({ length: 20_001 }, (_, i) => from + ((to - from) * i) / 20_000);

const KERNELS = [
  { kernel: expInto, exact: Math.exp, ranges: [grid(-708, 709.7), grid(-1, 1)] },
  {
    kernel: logInto,
    exact: Math.log,
    ranges: [grid(-744, 709).map(Math.exp), grid(0.5, 2), grid(1 - 1e-9, 1 + 1e-9)],
  },
];

test.each(KERNELS)(
  "$exact.name is within two units in the last place",
  ({ kernel, exact, ranges }) => {
    for (const values of ranges) {
      const out = new Float64Array(values.length);
      kernel(values, out);
      const isClose = (x: number, i: number) =>
        Math.abs(out[i] - exact(x)) <= 2 * Number.EPSILON * Math.abs(exact(x));
      expect(values.find((x, i) => !isClose(x, i))).toBeUndefined();
    }
  },
);

test.each(KERNELS)(
  "$exact.name treats special values as Math does, in either lane",
  ({ kernel, exact }) => {
    const specials = [NaN, Infinity, -Infinity, 0, -0, 5e-324, -740, -745.5, -1e300];
    for (const special of [...specials, ...(kernel === expInto ? [710, 1e300] : [-1, 1])]) {
      for (const lane of [0, 1, 2]) {
        const values = Float64Array.of(2, 2, 2).with(lane, special);
        kernel(values, values);
        expect(values[lane]).toBe(exact(special));
        expect(values[(lane + 1) % 3]).toBeCloseTo(exact(2), 14);
      }
    }
  },
);

test.each([0, 1, SLOT_SIZE - 1, SLOT_SIZE, 2 * SLOT_SIZE + 1])(
  "a shifted exp fills exactly %d places",
  (size) => {
    const out = new Float64Array(size + 1).fill(-1);
    expInto(new Float64Array(size).fill(1000), out, 1000);
    expect(out).toEqual(new Float64Array(size + 1).fill(1).with(size, -1));
  },
);

test.each(KERNELS)("$exact.name of an odd count owes no bit to an earlier call", ({ kernel }) => {
  const after = (earlier: number) =>
    grid(0.01, 9).map((x) => {
      const pair = Float64Array.of(x, earlier);
      kernel(pair, new Float64Array(2));
      kernel(pair.subarray(0, 1), pair);
      return pair[0];
    });
  const usual = after(2);
  expect(after(NaN).filter((y, i) => y !== usual[i])).toHaveLength(0);
});
