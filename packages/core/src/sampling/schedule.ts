import type { Chunk } from "../contracts/executor.js";
import type { Sampler } from "../contracts/sampler.js";
import { InputError } from "@is/math";
import { sharesOf } from "../tally/layout.js";

/** A chunk starts small, so that a run can stop early, and grows to about 20 ms of work. */
const FIRST_DRAWS = 4096;
const MOST_DRAWS = 2 ** 19;
const CHUNK_NANOSECONDS = 2e7;
const GROWTH = 1.25;

/** A variance needs two observations in every stratum. */
const FEWEST = 2;

/** Splits `size` more observations so that the totals stay as near their shares as they can. */
function allocate(shares: readonly number[], totals: readonly number[], size: number): number[] {
  let left = size;
  const take = (wanted: number): number => {
    const taken = Math.max(0, Math.min(left, wanted));
    left -= taken;
    return taken;
  };
  const end = totals.reduce((sum, total) => sum + total, size);
  const counts = totals.map((total) => take(FEWEST - total));
  const owed = (h: number): number => shares[h] * end - totals[h] - counts[h];
  for (const h of counts.keys()) counts[h] += take(Math.floor(owed(h)));
  for (const h of [...counts.keys()].sort((a, b) => owed(b) - owed(a))) counts[h] += take(1);
  return counts;
}

/** Throws unless `draws` is enough for an error bar. */
export function requireEnough(sampler: Sampler, draws: number): void {
  const fewest = FEWEST * sharesOf(sampler).length * (sampler.blockSize ?? 1);
  if (draws >= fewest) return;
  throw new InputError(
    `This method needs at least ${fewest} draws, and the budget leaves ${draws}. Give more samples.`,
    ["samples"],
  );
}

/**
 * The chunks of a run of at most `draws` draws. Their sizes depend on the sampler and their index
 * alone, never on a clock or a number of threads, so one seed gives one result anywhere.
 * `done` counts the chunks already run, and their draws from each stratum.
 */
export function* schedule(
  sampler: Sampler,
  draws: number,
  done?: { readonly chunks: number; readonly counts: readonly number[] },
): Generator<Chunk> {
  const { blockSize = 1, cost = 50 } = sampler;
  const shares = sharesOf(sampler);
  const most = Math.min(MOST_DRAWS, CHUNK_NANOSECONDS / cost);
  const totals = shares.map((_, h) => (done?.counts[h] ?? 0) / blockSize);
  let left = totals.reduce((rest, total) => rest - total, Math.floor(draws / blockSize));
  for (let index = done?.chunks ?? 0; left > 0; index++) {
    const size = Math.min(
      left,
      Math.ceil(Math.min(most, FIRST_DRAWS * GROWTH ** index) / blockSize),
    );
    const counts = allocate(shares, totals, size);
    for (const [h, count] of counts.entries()) totals[h] += count;
    left -= size;
    yield { index, counts: counts.map((count) => count * blockSize) };
  }
}
