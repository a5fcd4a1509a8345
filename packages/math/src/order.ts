const DIGIT_BITS = 11;
const DIGIT_MASK = (1 << DIGIT_BITS) - 1;
const SIGN_BIT = 0x8000_0000;

/** Each double as a low and a high word, whose unsigned order is the doubles' own. */
function sortableWords(values: Float64Array): Uint32Array[] {
  const bytes = new DataView(new ArrayBuffer(8));
  const low = new Uint32Array(values.length);
  const high = new Uint32Array(values.length);
  for (let i = 0; i < values.length; i++) {
    bytes.setFloat64(0, values[i]);
    const top = bytes.getInt32(0);
    const flip = top >> 31;
    high[i] = top ^ (flip | SIGN_BIT);
    low[i] = bytes.getInt32(4) ^ flip;
  }
  return [low, high];
}

/** The indices that put values in ascending order. A radix sort: stable, and linear in time. */
export function ascendingOrder(values: Float64Array): Uint32Array {
  const size = values.length;
  let order = new Uint32Array(size);
  let keys = new Uint32Array(size);
  let nextOrder = new Uint32Array(size);
  let nextKeys = new Uint32Array(size);
  const starts = new Uint32Array(DIGIT_MASK + 2);
  for (let i = 0; i < size; i++) order[i] = i;
  for (const word of sortableWords(values)) {
    for (let i = 0; i < size; i++) keys[i] = word[order[i]];
    for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
      starts.fill(0);
      for (let i = 0; i < size; i++) starts[((keys[i] >>> shift) & DIGIT_MASK) + 1]++;
      for (let digit = 1; digit < starts.length; digit++) starts[digit] += starts[digit - 1];
      for (let i = 0; i < size; i++) {
        const to = starts[(keys[i] >>> shift) & DIGIT_MASK]++;
        nextOrder[to] = order[i];
        nextKeys[to] = keys[i];
      }
      [order, nextOrder, keys, nextKeys] = [nextOrder, order, nextKeys, keys];
    }
  }
  return order;
}

/** The first index below `size` that passes a test which all later ones pass too, or else `size`. */
export function firstPassing(size: number, passes: (index: number) => boolean): number {
  let [low, high] = [0, size];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** How many of `count` rising values, from `first` on, are at most x. */
export function countUpTo(
  values: Float64Array,
  x: number,
  first = 0,
  count = values.length,
): number {
  let low = 0;
  for (let high = count; low < high;) {
    const middle = (low + high) >>> 1;
    if (values[first + middle] <= x) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Moves the `keep` largest of the first `count` values to the front, the least of them last (Hoare). */
export function selectLargest(values: Float64Array, count: number, keep: number): void {
  const wanted = keep - 1;
  let left = 0;
  let right = count - 1;
  while (left < right) {
    const pivot = values[(left + right) >> 1];
    let i = left;
    let j = right;
    while (i <= j) {
      while (values[i] > pivot) i++;
      while (values[j] < pivot) j--;
      if (i > j) break;
      const held = values[i];
      values[i++] = values[j];
      values[j--] = held;
    }
    if (j < wanted) left = i;
    if (wanted < i) right = j;
  }
}
