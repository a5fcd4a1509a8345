/** How many of `count` rising values, from `first` on, are at most x. */
export function countUpTo(
  values: ArrayLike<number>,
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
