// Rounding can put a draw on an end of the support, where the density may be 0 or infinite.
import { middleDouble, nextDouble } from "@is/math";
import type { Scalars } from "./definition.js";

/** Subnormal numbers have few digits, and vanish when scaled. */
const LEAST_NORMAL = 2 ** -1022;

/** The least and greatest doubles of the support at which the log density is finite. */
export function drawableRange(of: Scalars, median: () => number): readonly [number, number] {
  const usable = (x: number): boolean => Number.isFinite(of.logPdf(x));

  function outermost(end: number, inward: 1 | -1): number {
    let bad = end === 0 ? inward * LEAST_NORMAL : nextDouble(end, inward);
    if (usable(bad)) return bad;
    let good = median();
    for (;;) {
      const middle = middleDouble(bad, good);
      if (middle === bad || middle === good) return good;
      if (usable(middle)) good = middle;
      else bad = middle;
    }
  }

  return [outermost(of.support[0], 1), outermost(of.support[1], -1)];
}

export function keepWithin([low, high]: readonly [number, number], values: Float64Array): void {
  for (let i = 0; i < values.length; i++) {
    if (values[i] < low) values[i] = low;
    else if (values[i] > high) values[i] = high;
  }
}
