import { ascendingOrder, clamp, normalQuantile } from "@is/math";
import type { Functional, Gradient } from "./functional.js";

/** A column sorted once, so that its order statistics under any weights take one pass. */
export class Ranked {
  /** The rows, by rising value. */
  readonly order: Uint32Array;
  readonly sorted: Float64Array;

  constructor(readonly values: Float64Array) {
    this.order = ascendingOrder(values);
    this.sorted = Float64Array.from(this.order, (row) => values[row]);
  }

  /** The place in `order` at which the cumulative weight first passes `position`. */
  rankAt(weights: Float64Array, position: number): number {
    const { order } = this;
    let rank = 0;
    let sum = weights[order[0]];
    while (sum <= position && rank < order.length - 1) sum += weights[order[++rank]];
    return rank;
  }

  /** The mean value between two cumulative weights, when the rows are laid end to end in order. */
  meanBetween(weights: Float64Array, from: number, to: number): number {
    const { order, sorted } = this;
    const origin = sorted[this.rankAt(weights, (from + to) / 2)];
    let sum = 0;
    for (let rank = 0, start = 0; rank < order.length && start < to; rank++) {
      const end = start + weights[order[rank]];
      if (end > from) sum += (Math.min(end, to) - Math.max(start, from)) * (sorted[rank] - origin);
      start = end;
    }
    return origin + sum / (to - from);
  }

  /** For whole weights this is R's and NumPy's default quantile (type 7), and it is continuous between them. */
  quantile(weights: Float64Array, p: number): number {
    const from = (this.order.length - 1) * p;
    return this.meanBetween(weights, from, from + 1);
  }

  /**
   * A quantile's influence is a step of height 1 / density. The density comes from the quantiles on
   * either side, with Bofinger's (1975) bandwidth, which is doubled until it reaches past any ties.
   */
  smoothedGradient(p: number): Gradient {
    const rows = this.order.length;
    const z = normalQuantile(p);
    const density = Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
    const bandwidth = ((4.5 * density ** 4) / (2 * z * z + 1) ** 2 / rows) ** 0.2;
    return (weights) => {
      let height = 0;
      for (let h = Math.max(bandwidth, 1 / rows); height === 0 && h < 2; h *= 2) {
        const [low, high] = [Math.max(0, p - h), Math.min(1, p + h)];
        height = (this.quantile(weights, high) - this.quantile(weights, low)) / (high - low);
      }
      const at = this.quantile(weights, p);
      return this.values.map((value) => (height * Math.sign(value - at)) / (2 * rows));
    };
  }
}

export function quantile(column: Float64Array, p: number): Functional {
  const ranked = new Ranked(column);
  return {
    evaluate: (weights) => ranked.quantile(weights, p),
    smoothedGradient: ranked.smoothedGradient(p),
    orderStatistic: { values: column, p },
  };
}

/** Leaves out ⌊n · trim⌋ rows at each end, as R and SciPy do. Its influence is the Winsorized value. */
export function trimmedMean(column: Float64Array, trim: number): Functional {
  const ranked = new Ranked(column);
  const from = Math.floor(column.length * trim);
  const to = column.length - from;
  return {
    evaluate: (weights) => ranked.meanBetween(weights, from, to),
    gradient(weights) {
      // Where a cut falls between two rows, the inner one sets the limit.
      const [low, high] = [from + 1e-6, to - 1e-6].map(
        (cut) => ranked.sorted[ranked.rankAt(weights, cut)],
      );
      return column.map((value) => (clamp(value, low, high) - low) / (to - from));
    },
    smoothedGradient: ranked.smoothedGradient(0.5),
  };
}
