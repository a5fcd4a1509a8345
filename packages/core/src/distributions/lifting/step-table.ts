import { LOG_HALF, logAdd, normalQuantileOfLog } from "@is/math";
import type { Scalars } from "./definition.js";

/** The normal score at which each value gives way to the next, summed from the nearer tail. */
function cutPoints(of: Scalars, values: Float64Array): Float64Array {
  const cuts = new Float64Array(values.length).fill(Infinity);
  const last = values.length - 1;
  let middle = 0;
  let logBelow = of.logTail(values[0], false);
  while (middle < last && logBelow < LOG_HALF) {
    cuts[middle++] = normalQuantileOfLog(logBelow);
    logBelow = logAdd(logBelow, of.logPdf(values[middle]));
  }
  let logAbove = of.logTail(values[last], true);
  for (let k = last; k > middle; k--) {
    logAbove = logAdd(logAbove, of.logPdf(values[k]));
    cuts[k - 1] = -normalQuantileOfLog(logAbove);
  }
  return cuts;
}

/** A discrete distribution's values by normal score, with the guide table of Chen and Asau (1974). */
export class StepTable {
  readonly #values: Float64Array;
  readonly #cuts: Float64Array;
  readonly #guide: Int32Array;
  readonly #reach: number;
  readonly #exact: (z: number) => number;

  /** `values` are those for |z| < `reach`; `exact` serves beyond. */
  constructor(of: Scalars, values: Float64Array, reach: number, exact: (z: number) => number) {
    this.#values = values;
    this.#reach = reach;
    this.#exact = exact;
    this.#cuts = cutPoints(of, values);
    const cells = Math.max(2048, 2 * values.length);
    this.#guide = new Int32Array(cells + 1);
    for (let cell = 0, k = 0; cell <= cells; cell++) {
      while (this.#cuts[k] < reach * ((2 * cell) / cells - 1)) k++;
      this.#guide[cell] = k;
    }
  }

  map(normals: Float64Array, out: Float64Array): void {
    const [values, cuts, guide, reach] = [this.#values, this.#cuts, this.#guide, this.#reach];
    const cellsPerUnit = (guide.length - 1) / (2 * reach);
    for (let i = 0; i < normals.length; i++) {
      const z = normals[i];
      if (Math.abs(z) < reach) {
        let k = guide[((z + reach) * cellsPerUnit) | 0];
        while (cuts[k] < z) k++;
        out[i] = values[k];
      } else out[i] = this.#exact(z);
    }
  }
}
