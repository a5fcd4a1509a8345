const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** The lower end of an interval, at most `tolerance` wide, that holds a function's one minimum. */
export function goldenSection(
  objective: (x: number) => number,
  [low, high]: readonly [number, number],
  tolerance: number,
): number {
  for (let width = high - low; width > tolerance; width *= GOLDEN) {
    const reach = GOLDEN * (high - low);
    if (objective(high - reach) <= objective(low + reach)) high = low + reach;
    else low = high - reach;
  }
  return low;
}
