export { planSlab } from "./pilot.js";
export { slabDefaultSamples, slabFields, type SlabInput, type SlabPlan } from "./plan.js";
export { slabSampler } from "./sampler.js";
export { summariseSlab } from "./summary.js";
