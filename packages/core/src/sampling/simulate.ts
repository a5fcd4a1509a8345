import type { Pilot } from "../contracts/pilot.js";
import type { Sampler } from "../contracts/sampler.js";
import type { Seed } from "@is/math";
import { requireRoom } from "../tally/draws.js";
import { mergeTallies, type Tally } from "../tally/tally.js";
import { budgetOf } from "./budget.js";
import { chunkSteps } from "./chunk-runner.js";
import { piloted } from "./pilot.js";
import { requireEnough, schedule } from "./schedule.js";

/** Tallies a fixed number of draws from a sampler, on this thread. A pilot calls `simulate.pilot`. */
export const simulate = /* @__PURE__ */ piloted(function* (
  sampler: Sampler,
  options: { readonly samples: number; readonly seed: Seed },
): Pilot<Tally> {
  const { most, seed } = budgetOf(options, options.samples);
  requireEnough(sampler, most);
  requireRoom(sampler, most);
  const runChunk = chunkSteps(sampler, seed);
  const [first, ...rest] = schedule(sampler, most);
  let tally = yield* runChunk(first);
  for (const chunk of rest) tally = mergeTallies(tally, yield* runChunk(chunk));
  return tally;
});
