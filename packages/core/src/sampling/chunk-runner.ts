import { BATCH_SIZE, createRng, scratchColumns } from "@is/math";
import type { Chunk } from "../contracts/executor.js";
import type { Pilot } from "../contracts/pilot.js";
import type { Sampler } from "../contracts/sampler.js";
import { TallyBuilder } from "../tally/builder.js";
import { checkedLayout, metaweightColumnsOf, weightColumnsOf } from "../tally/layout.js";
import type { Tally } from "../tally/tally.js";
import { piloted } from "./pilot.js";

/** Makes the function that every executor runs: a chunk in, its tally out. */
export function chunkRunner(
  sampler: Sampler,
  seed: string,
  keepDraws = false,
): (chunk: Chunk) => Tally {
  return piloted(chunkSteps(sampler, seed, keepDraws));
}

/** The same, asking for each batch in turn. */
export function chunkSteps(
  sampler: Sampler,
  seed: string,
  keepDraws = false,
): (chunk: Chunk) => Pilot<Tally> {
  const streams = createRng(seed).fork("draws");
  const builder = new TallyBuilder({ ...checkedLayout(sampler), ...(keepDraws && { keepDraws }) });
  const weightColumns = scratchColumns(weightColumnsOf(sampler));
  const outputColumns = scratchColumns(sampler.outputs.length);
  const metaweightColumns = scratchColumns(metaweightColumnsOf(sampler));
  const batchSize = sampler.blockSize ?? BATCH_SIZE;
  return function* ({ index, counts }) {
    const rng = streams.fork(index);
    try {
      for (const [stratum, count] of counts.entries())
        for (let done = 0; done < count; done += batchSize) {
          const size = Math.min(batchSize, count - done);
          const batch = {
            size,
            stratum,
            logWeights: weightColumns(size),
            outputs: outputColumns(size),
            ...(sampler.keepMetaweights && {
              logMetaweights: metaweightColumns(size).map((column) => column.fill(NaN)),
            }),
          };
          yield { size, evaluate: () => sampler.sample(rng, batch), rng };
          builder.add(batch);
        }
    } catch (error) {
      // A failed chunk must leave nothing behind for the next.
      builder.take();
      throw error;
    }
    return builder.take();
  };
}
