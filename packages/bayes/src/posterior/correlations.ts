import { derive, drawsOf, estimateFrom, samplingError, type Estimate, type Tally } from "@is/core";
import { clamp, normalised } from "@is/math";
import type { Entry } from "./estimates.js";
import type { Quantities } from "./quantities.js";
import { logMassesOf } from "./weights.js";

/**
 * Posterior correlations. For standardised x and y, the influence of a draw on r is
 * xy − r(x² + y²)/2. Its variance needs the fourth moments that the errors of the two standard
 * deviations need, so their doubts carry over.
 */
export function correlationEstimates(
  tally: Tally,
  { names, pairs }: Quantities,
  marginals: ReadonlyMap<string, Estimate>,
): Entry[] {
  if (pairs.length === 0) return [];
  const { mass } = drawsOf(tally, 0);
  const { weights } = normalised(logMassesOf(tally));
  const meanOfProduct = (x: Float64Array, y: Float64Array): number => {
    let sum = 0;
    for (let i = 0; i < x.length; i++) sum += weights[i] * x[i] * y[i];
    return sum;
  };
  const known = new Map<string, Float64Array>();
  const standardised = (name: string): Float64Array => {
    const found = known.get(name);
    if (found) return found;
    const mean = marginals.get(`mean@${name}`)?.value ?? NaN;
    const { values } = drawsOf(tally, names.indexOf(name));
    const centred = values.map((value, i) => (weights[i] > 0 ? value - mean : 0));
    const sd = Math.sqrt(meanOfProduct(centred, centred));
    const scores = centred.map((value) => value / sd);
    known.set(name, scores);
    return scores;
  };

  const terms = new Float64Array(tally.count);
  function correlation(a: string, b: string): Estimate {
    const sds = [a, b].flatMap((name) => marginals.get(`sd@${name}`) ?? []);
    const [x, y] = [standardised(a), standardised(b)];
    const r = clamp(meanOfProduct(x, y), -1, 1);
    const isDefined = Number.isFinite(r) && sds.every(({ value }) => value);
    for (let i = 0; i < terms.length; i++)
      terms[i] = (weights[i] / mass[i]) * (x[i] * y[i] - (r * (x[i] * x[i] + y[i] * y[i])) / 2);
    const estimate = isDefined
      ? estimateFrom({ value: r, ...samplingError(tally, terms) }, [-1, 1])
      : estimateFrom({ value: NaN, stdError: null });
    return { ...derive(estimate, sds), scale: 1, incidental: true };
  }
  return pairs.map(([a, b]) => [`correlation@${a},${b}`, correlation(a, b)]);
}
