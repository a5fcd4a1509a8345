import { drawsOf, type Tally } from "@is/core";

/** Each kept draw's log weight, with its stratum's size allowed for, as if there were no strata. */
export function logMassesOf(tally: Tally): Float64Array {
  const { logWeights, mass } = drawsOf(tally, 0);
  return logWeights.map((log, i) => log + Math.log(mass[i] * tally.count));
}
