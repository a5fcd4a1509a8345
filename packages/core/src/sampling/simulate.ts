import type { Sampler } from "../contracts/sampler.js";
import type { Seed } from "@is/math";
import { requireRoom } from "../tally/draws.js";
import { mergeTallies, type Tally } from "../tally/tally.js";
import { budgetOf } from "./budget.js";
import { chunkRunner } from "./chunk-runner.js";
import { requireEnough, schedule } from "./schedule.js";

/** Tallies a fixed number of draws from a sampler, on this thread. */
export function simulate(
  sampler: Sampler,
  options: { readonly samples: number; readonly seed: Seed },
): Tally {
  const { most, seed } = budgetOf(options, options.samples);
  requireEnough(sampler, most);
  requireRoom(sampler, most);
  const runChunk = chunkRunner(sampler, seed);
  const [first, ...rest] = schedule(sampler, most);
  return rest.reduce((tally, chunk) => mergeTallies(tally, runChunk(chunk)), runChunk(first));
}
