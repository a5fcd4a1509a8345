import { logGamma, normalSurvival, sumOf } from "@is/math";
import { listOf } from "../dice.js";
import { normalDensity } from "./quadrature.js";

/**
 * The probability that standard exponential claims, less a premium each, pass `capital` within n
 * steps. Each term is the probability that they first do so at step k.
 */
export function exponentialPassage(n: number, premium: number, capital: number): number {
  if (capital < 0) return 1;
  const firstAt = (k: number): number => {
    const level = capital + k * premium;
    return (capital + premium) * Math.exp((k - 2) * Math.log(level) - level - logGamma(k));
  };
  return sumOf(listOf(n, (i) => firstAt(i + 1)));
}

const STEP = 0.05;
/** No step that matters is longer than this many standard deviations. */
const LONGEST = 9;

/**
 * The probability that a walk with N(drift, 1) steps passes a barrier within n steps, for every
 * barrier at once. It is ψₙ, where ψₖ(u) = P(X > u) + ∫₀^∞ ψₖ₋₁(v) φ(u − v − drift) dv.
 */
export function normalPassage(n: number, drift: number): (barrier: number) => number {
  const nodes = Math.ceil((LONGEST * (Math.sqrt(n) + 1) + n * Math.max(0, drift)) / STEP);
  const simpson = listOf(nodes, (j) => (STEP / 3) * (j === 0 ? 1 : j % 2 === 1 ? 4 : 2));
  const kernel = listOf(2 * nodes, (i) => normalDensity((i - nodes) * STEP - drift));
  const reach = Math.ceil(LONGEST / STEP);
  let masses = listOf(nodes, () => 0);
  for (let k = 1; k < n; k++) {
    const last = masses;
    masses = simpson.map((weight, i) => {
      let sum = normalSurvival(i * STEP - drift);
      for (let j = Math.max(0, i - reach); j < Math.min(nodes, i + reach); j++)
        sum += last[j] * kernel[i - j + nodes];
      return weight * sum;
    });
  }
  return (u) =>
    normalSurvival(u - drift) +
    sumOf(masses.map((mass, j) => mass * normalDensity(u - j * STEP - drift)));
}
