import { dot, InputError, largest } from "@is/math";

/** What cannot be computed is null. */
export function finite(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

/** The largest of a user's log weights, each of which must be a number below ∞. */
export function largestLogWeight(logWeights: ArrayLike<number>, path = ["logWeights"]): number {
  let peak = -Infinity;
  for (let i = 0; i < logWeights.length; i++) {
    const log = logWeights[i];
    if (typeof log !== "number" || !(log < Infinity))
      throw new InputError(
        `A log weight is ${log}. Give a finite number, or −∞ for a weight of 0.`,
        [...path, i],
      );
    if (log > peak) peak = log;
  }
  return peak;
}

export function requireFinite(value: number, name: string): void {
  if (!Number.isFinite(value)) throw new InputError(`Give a finite number; got ${value}.`, [name]);
}

/** Terms and their mean, in units of exp(logScale), which is the largest of them. */
export interface Terms {
  readonly terms: Float64Array;
  readonly mean: number;
  readonly logScale: number;
}

/** Terms from the logs of their sizes. Each has its `mass` in the mean, and the sign of its `signs`. */
export function termsFrom(logs: Float64Array, mass: Float64Array, signs?: Float64Array): Terms {
  const peak = largest(logs);
  const logScale = peak === -Infinity ? 0 : peak;
  const terms = logs.map((log, i) => (signs && signs[i] < 0 ? -1 : 1) * Math.exp(log - logScale));
  return { terms, mean: dot(mass, terms), logScale };
}
