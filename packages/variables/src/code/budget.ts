/** The nanoseconds that a default run aims to spend in the user's code. */
const WORK = 30e9;
const SAMPLES = { least: 500, most: 5000, mostIfFast: 100_000 };
/** Code that is fast enough to be treated like a formula gets this many nanoseconds. */
const FAST_WORK = 1e9;

/** The default budget of a model whose code takes `cost` nanoseconds a point. */
export function samplesForCode(cost: number): number {
  const ifSlow = Math.max(SAMPLES.least, Math.min(SAMPLES.most, WORK / cost));
  const ifFast = Math.min(SAMPLES.mostIfFast, FAST_WORK / cost);
  return 100 * Math.floor(Math.max(ifSlow, ifFast) / 100);
}
