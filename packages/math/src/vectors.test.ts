import fc from "fast-check";
import { expect, it } from "vitest";
import { countUpTo, selectLargest } from "./order.js";
import { dot, largest, sumOf, unit } from "./vectors.js";

it.each([0, 1, 6, 7])("sums 1 to %d and their squares, in arrays and in columns", (n) => {
  const values = Array.from({ length: n }, (_, i) => i + 1);
  for (const each of [values, Float64Array.from(values)]) {
    expect(sumOf(each)).toBe((n * (n + 1)) / 2);
    expect(dot(each, each)).toBe((n * (n + 1) * (2 * n + 1)) / 6);
    expect(largest(each)).toBe(n || -Infinity);
  }
});

it("finds the direction of a vector whose square overflows, and none for 0", () => {
  expect(unit([3e200, -4e200])).toEqual([expect.closeTo(0.6, 15), expect.closeTo(-0.8, 15)]);
  expect(unit([0, 0])).toBeUndefined();
});

it("selects and counts as a sort would, through ties", () => {
  const lists = fc.array(fc.integer({ min: 0, max: 9 }), { minLength: 1, maxLength: 40 });
  const property = fc.property(lists, fc.nat(), (list, index) => {
    const keep = 1 + (index % list.length);
    const values = Float64Array.from(list);
    const sorted = values.toSorted();
    selectLargest(values, values.length, keep);
    expect(values.slice(0, keep).sort()).toEqual(sorted.slice(-keep));
    expect(values[keep - 1]).toBe(sorted.at(-keep));
    expect(countUpTo(sorted, list[0])).toBe(list.filter((x) => x <= list[0]).length);
  });
  fc.assert(property, { seed: 1 });
});
