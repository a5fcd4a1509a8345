import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../errors.js";
import { createRng } from "../random/rng.js";
import { CELL_WORDS, indexBits, PAIR_BYTES, writeAliasCells } from "./alias-cells.js";
import { rowPicker } from "./row-picker.js";

const sum = (values: Float64Array): number => values.reduce((a, b) => a + b, 0);

/** Each row's probability, read back from the table. */
function probabilitiesOf(masses: Float64Array): Float64Array {
  const size = 2 ** indexBits(masses.length);
  const cells = new Uint32Array(CELL_WORDS * size);
  writeAliasCells(masses, 0, cells);
  const probabilities = new Float64Array(size);
  for (let cell = 0; cell < size; cell++) {
    const [high, low, own, alias] = cells.subarray(CELL_WORDS * cell);
    const kept = high / 2 ** 32 - cell / size + low / 2 ** 64;
    probabilities[own / PAIR_BYTES] += kept;
    probabilities[alias / PAIR_BYTES] += 1 / size - kept;
  }
  return probabilities;
}

describe("alias cells", () => {
  it("hold the probabilities to within rounding, and none for a mass of 0", () => {
    const mass = fc.oneof(fc.constantFrom(0, 1), fc.double({ min: 1e-12, max: 9, noNaN: true }));
    const property = fc.property(fc.array(mass, { maxLength: 70, size: "max" }), (others) => {
      const masses = Float64Array.of(...others, 1);
      const errors = probabilitiesOf(masses).map((p, i) =>
        masses[i] ? Math.abs(p - masses[i] / sum(masses)) : Math.sign(p),
      );
      expect(Math.max(...errors)).toBeLessThan(1e-14);
    });
    fc.assert(property, { seed: 1 });
  });

  it.each([
    [0, 0],
    [1, -1],
    [1, NaN],
    [1, Infinity],
  ])("refuse masses %d and %d", (...masses) => {
    expect(() => probabilitiesOf(Float64Array.from(masses))).toThrow(InputError);
  });
});

describe("rowPicker", () => {
  it.each([1, 500])("keeps strata's sizes and totals, with masses from %i up", (least) => {
    const sizes = [1, 2, 7, 1024, 2051];
    const columns = [1, 2, 3, 4, 5].map((k) =>
      Float64Array.from({ length: 3085 }, (_, i) => (i * k) % 101),
    );
    const laws = [() => columns[0].map((value) => value + least)];
    const { counts, totals, ...picker } = rowPicker({ sizes, columns, laws, counting: true });
    picker.resample(createRng(1), 0, 3, () => {
      let start = 0;
      sizes.forEach((size, s) => {
        const own = counts.subarray(start, start + size);
        expect(sum(own)).toBe(size);
        expect([...totals[s]]).toEqual(
          columns.map((column) => sum(own.map((count, i) => count * column[start + i]))),
        );
        start += size;
      });
    });
    expect.assertions(30);
  });

  // With 70,001 rows, one word in 2¹⁴ ties with its cut, and even picks take long words.
  // With 64,000, a short word's bias would double the chance of 1,536 rows.
  it.each([
    [5, 0, 40_000],
    [1000, 0, 400],
    [70_001, 0, 20],
    [64, 3, 20_000],
    [1000, 3, 400],
    [64_000, 30, 20],
    [70_001, 3, 20],
    [1000, 1e300, 400],
  ])("picks %i rows in proportion to masses from %d up", (rows, least, resamples) => {
    const masses = Float64Array.from({ length: rows }, (_, i) => least + (i % 5));
    const picker = rowPicker({ sizes: [rows], columns: [], laws: [() => masses], counting: true });
    const seen = new Float64Array(rows);
    picker.resample(createRng(rows), 0, resamples, () => {
      for (let i = 0; i < rows; i++) seen[i] += picker.counts[i];
    });
    expect(sum(seen)).toBe(rows * resamples);
    expect(sum(seen.filter((_, i) => masses[i] === 0))).toBe(0);
    const scale = (rows * resamples) / sum(masses);
    const chiSquare = sum(
      masses.map((mass, i) => mass && (seen[i] - mass * scale) ** 2 / (mass * scale)),
    );
    const freedom = sum(masses.map(Math.sign)) - 1;
    expect(Math.abs(chiSquare - freedom)).toBeLessThan(5 * Math.sqrt(2 * freedom));
  });

  // The marked rows hold all the excess, so their count is binomial only if the table's is.
  it.each([1.001, 2, 9])("picks independently when a tenth of the rows weigh %d", (heavy) => {
    const [rows, resamples] = [200, 100_000];
    const marks = Float64Array.from({ length: rows }, (_, i) => Number(i % 10 === 0));
    const laws = [() => marks.map((mark) => (mark ? heavy : 1))];
    const picker = rowPicker({ sizes: [rows], columns: [marks], laws, counting: false });
    const chance = heavy / (heavy + 9);
    const scores = new Float64Array(resamples);
    picker.resample(createRng(heavy), 0, resamples, (i) => {
      scores[i] = (picker.totals[0][0] - rows * chance) / Math.sqrt(rows * chance * (1 - chance));
    });
    expect(Math.abs(sum(scores))).toBeLessThan(4 * Math.sqrt(resamples));
    expect(Math.abs(sum(scores.map((z) => z * z - 1)))).toBeLessThan(4 * Math.sqrt(2 * resamples));
  });

  it("depends on the stream alone", () => {
    const column = Float64Array.from({ length: 99 }, (_, i) => 100 + i);
    const picker = rowPicker({
      sizes: [99],
      columns: [column],
      laws: [() => column],
      counting: false,
    });
    const [first, other, again] = [1, 2, 1].map((seed) => {
      const totals: number[] = [];
      picker.resample(createRng(seed), 0, 5, () => totals.push(picker.totals[0][0]));
      return totals;
    });
    expect(again).toEqual(first);
    expect(other).not.toEqual(first);
  });

  it("refuses more rows than its memory can hold", () => {
    expect(() => rowPicker({ sizes: [2e8], columns: [], laws: [], counting: false })).toThrow(
      /limit is 2048/,
    );
  });
});
