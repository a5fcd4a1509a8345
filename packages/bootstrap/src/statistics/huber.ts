import { clamp, normalSurvival } from "@is/math";
import type { Functional } from "./functional.js";
import { Ranked } from "./ranks.js";

/** E ψ(Z)² for a standard normal Z, where ψ clips at ±k. */
function clippedVariance(k: number): number {
  const density = Math.exp((-k * k) / 2) / Math.sqrt(2 * Math.PI);
  return 1 + 2 * (k * k - 1) * normalSurvival(k) - 2 * k * density;
}

/**
 * Huber's (1964) location with its scale estimated jointly, his "proposal 2":
 * Σ w ψ(r) = 0 and Σ w ψ(r)² = (n − 1) E ψ(Z)², where r = (x − location) / scale.
 */
export function huber(column: Float64Array, k: number): Functional {
  const ranked = new Ranked(column);
  const { order, sorted } = ranked;
  const rows = column.length;
  const target = (rows - 1) * clippedVariance(k);
  // Running sums outward from the median, so that no outlier is added and then subtracted.
  const [mass, first, second] = [0, 1, 2].map(() => new Float64Array(rows));
  let scale = 0;

  function accumulate(weights: Float64Array, middle: number, step: number): number {
    mass[middle] = first[middle] = second[middle] = 0;
    for (let rank = middle + step; rank >= 0 && rank < rows; rank += step) {
      const weight = weights[order[rank]];
      const offset = sorted[rank] - sorted[middle];
      mass[rank] = mass[rank - step] + weight;
      first[rank] = first[rank - step] + weight * offset;
      second[rank] = second[rank - step] + weight * offset * offset;
    }
    return mass[step < 0 ? 0 : rows - 1];
  }

  /**
   * Given which rows are clipped, both equations have a closed form. As the scale falls from
   * infinity, rows are clipped one by one from the ends, until that solution clips no more.
   */
  function solve(weights: Float64Array): number {
    const middle = ranked.rankAt(weights, rows / 2);
    const origin = sorted[middle];
    const below = accumulate(weights, middle, -1);
    const above = accumulate(weights, middle, 1);
    for (let low = 0, high = rows - 1; ;) {
      const inner = mass[low] + mass[high] + weights[order[middle]];
      const mean = (first[low] + first[high]) / inner;
      const squares = Math.max(0, second[low] + second[high] - inner * mean * mean);
      const lean = (above - mass[high] - (below - mass[low])) / inner;
      scale = Math.sqrt(squares / (target - k * k * (rows - inner + inner * lean * lean)));
      const clipsLow = low < middle ? (origin - sorted[low] + mean) / (k * (1 - lean)) : 0;
      const clipsHigh = high > middle ? (sorted[high] - origin - mean) / (k * (1 + lean)) : 0;
      if (!(Math.max(clipsLow, clipsHigh) > scale)) return origin + mean + k * scale * lean;
      if (clipsLow > clipsHigh) low++;
      else high--;
    }
  }

  /** By implicit differentiation of the two equations. */
  function gradient(weights: Float64Array): Float64Array {
    const location = solve(weights);
    if (scale === 0) return new Float64Array(rows);
    const residuals = column.map((value) => (value - location) / scale);
    let [count, sum, squares] = [0, 0, 0];
    residuals.forEach((r, i) => {
      if (Math.abs(r) > k) return;
      count += weights[i];
      sum += weights[i] * r;
      squares += weights[i] * r * r;
    });
    return residuals.map((r) => {
      const psi = clamp(r, -k, k);
      return (scale * psi * (squares - (sum * psi) / 2)) / (count * squares - sum * sum);
    });
  }

  return { evaluate: solve, gradient, smoothedGradient: ranked.smoothedGradient(0.5) };
}
