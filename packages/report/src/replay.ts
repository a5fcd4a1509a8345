import { chunkRunner, type Sampler, type Tally } from "@is/core";

/** Early stages have at least this many draws, and two observations in every stratum. */
const FEWEST_DRAWS = 100;

/** A sampler that hands out a tally's kept draws again, each stratum's in their order. */
function playback({ layout, draws }: Tally, keepDraws: boolean | undefined): Sampler {
  const taken = new Map<number, number>();
  return {
    ...layout,
    keepDraws,
    sample(_, batch) {
      // A chunk is always cut into the same batches, so only the last of them can be shorter.
      const index = taken.get(batch.stratum) ?? 0;
      taken.set(batch.stratum, index + 1);
      const kept = draws.filter(({ stratum }) => stratum === batch.stratum)[index];
      for (const part of ["logWeights", "outputs", "logMetaweights"] as const)
        for (const [j, column] of (batch[part] ?? []).entries())
          column.set(kept[part]?.[j].subarray(0, batch.size) ?? []);
    },
  };
}

export const countsOf = (tally: Tally): number[] =>
  tally.outputs[0].strata.map(({ count }) => count);

/** Tallies of ever longer beginnings of one chunk that kept its draws. */
export function beginnings(chunk: Tally, sampler: Sampler, growth: number): Tally[] {
  const { blockSize = 1 } = sampler;
  const tallies: Tally[] = [];
  for (let share = 1 / growth; share * chunk.count >= FEWEST_DRAWS; share /= growth) {
    const counts = countsOf(chunk).map((all) => Math.floor((share * all) / blockSize) * blockSize);
    if (counts.some((count) => count < 2 * blockSize)) break;
    tallies.unshift(chunkRunner(playback(chunk, sampler.keepDraws), "")({ index: 0, counts }));
  }
  return tallies;
}
