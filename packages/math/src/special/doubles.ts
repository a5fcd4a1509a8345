// The doubles in their order, as whole numbers: neighbours differ by 1.
const value = new Float64Array(1);
const bits = new BigInt64Array(value.buffer);

function rankOf(x: number): bigint {
  value[0] = Math.abs(x);
  return x < 0 ? -bits[0] : bits[0];
}

function ofRank(rank: bigint): number {
  bits[0] = rank < 0n ? -rank : rank;
  return rank < 0n ? -value[0] : value[0];
}

/** The double with as many doubles on either side of it. Any range is bisected in 64 steps. */
export function middleDouble(low: number, high: number): number {
  return ofRank((rankOf(low) + rankOf(high)) >> 1n);
}

/** The next double above x, or below it if `direction` is −1. */
export function nextDouble(x: number, direction: 1 | -1): number {
  return ofRank(rankOf(x) + BigInt(direction));
}
