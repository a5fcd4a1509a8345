import { InputError } from "@is/math";

/** What cannot be computed is null. */
export function finite(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

/** The largest of a user's log weights, each of which must be a number below ∞. */
export function largestLogWeight(logWeights: ArrayLike<number>): number {
  let largest = -Infinity;
  for (let i = 0; i < logWeights.length; i++) {
    const log = logWeights[i];
    if (typeof log !== "number" || !(log < Infinity))
      throw new InputError(
        `A log weight is ${log}. Give a finite number, or −∞ for a weight of 0.`,
        ["logWeights", i],
      );
    if (log > largest) largest = log;
  }
  return largest;
}
