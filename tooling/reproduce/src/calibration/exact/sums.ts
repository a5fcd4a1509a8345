import type { Distribution } from "@is/core";
import { listOf } from "../dice.js";
import type { Tail } from "../family.js";
import { integrate } from "./quadrature.js";

/** The grid's step in log x, and the trapezoid rule's step in the log of the ratio of two parts. */
const STEP = 0.04;
const RATIO_STEP = 0.15;
const NEGLIGIBLE = { below: 1e-9, above: 1e-26 };
/** The denominators of Lagrange's polynomials on the nodes 0 to 5. */
const LAGRANGE = [-120, 24, -12, 12, -24, 120];

/** The log density of log X, between the nodes of its table. Below them it is a straight line. */
function interpolate(table: readonly number[], position: number): number {
  if (position < 0) return table[0] + position * (table[1] - table[0]);
  const first = Math.max(0, Math.min(table.length - 6, Math.floor(position) - 2));
  let [sum, product] = [0, 1];
  for (let node = 0; node < 6; node++) {
    const gap = position - first - node;
    if (gap === 0) return table[first + node];
    product *= gap;
    sum += table[first + node] / (LAGRANGE[node] * gap);
  }
  return product * sum;
}

/** The map from (log A, log B) to (log(A + B), log(A / B)) has a Jacobian of 1. */
function added(a: readonly number[], b: readonly number[]): number[] {
  const reach = Math.ceil((a.length * STEP) / RATIO_STEP);
  const shifts = listOf(
    2 * reach + 1,
    (i) => Math.log1p(Math.exp((i - reach) * RATIO_STEP)) / STEP,
  );
  const terms = new Float64Array(shifts.length);
  return a.map((_, node) => {
    let [peak, sum] = [-Infinity, 0];
    for (let i = 0; i < terms.length; i++) {
      terms[i] = interpolate(a, node - shifts[i]) + interpolate(b, node - shifts[2 * reach - i]);
      peak = Math.max(peak, terms[i]);
    }
    for (const term of terms) if (term > peak - 40) sum += Math.exp(term - peak);
    return peak + Math.log(RATIO_STEP * sum);
  });
}

/** P(X₁ + … + Xₙ > t) for up to 30 positive, heavy-tailed inputs, by repeated convolution. */
export function heavySumTail(law: Distribution, n: number): Tail {
  const low = Math.log(law.quantile(NEGLIGIBLE.below));
  const high = Math.log(law.upperQuantile(NEGLIGIBLE.above) + 10 * n * law.upperQuantile(0.1));
  const one = listOf(Math.ceil((high - low) / STEP) + 1, (i) => {
    const u = low + i * STEP;
    return u + law.logPdf(Math.exp(u));
  });
  function sumOfCopies(count: number): number[] {
    if (count === 1) return one;
    const half = sumOfCopies(count >> 1);
    return count % 2 === 0 ? added(half, half) : added(added(half, half), one);
  }
  const table = sumOfCopies(n);
  const density = (u: number): number => Math.exp(interpolate(table, (u - low) / STEP));
  return (t) => {
    const u = t > 0 ? Math.max(low, Math.log(t)) : low;
    return u < high ? integrate(density, u, high) : 0;
  };
}

/** P(U₁ + … + Uₙ < t) for standard uniforms, by a recursion that never subtracts. */
export function uniformSumCdf(n: number, t: number): number {
  if (t <= 0 || t >= n) return Number(t > 0);
  let row = listOf(n + 1, (j) => Number(t - j > 0));
  for (let k = 1; k <= n; k++) {
    const last = row;
    row = listOf(n + 1 - k, (j) => {
      const x = t - j;
      return x >= k ? 1 : x <= 0 ? 0 : (x * last[j] + (k - x) * last[j + 1]) / k;
    });
  }
  return row[0];
}
