import { planTilting } from "./plan.js";
import { tiltingSampler } from "./sampler.js";
import { summariseTilting } from "./summarise.js";

export type { TiltingOptions, TiltingPlan } from "./plan.js";

/** The bootstrap tilting interval and its p-value (Hesterberg 4.4.2), from one set of resamples. */
export const tiltingMethod = {
  plan: planTilting,
  sampler: tiltingSampler,
  summarise: summariseTilting,
};
