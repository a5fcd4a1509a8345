export { estimateSequential, type SequentialEstimates } from "./particles/estimates.js";
export type { SequentialModel } from "./particles/model.js";
export type { Resampling } from "./particles/population.js";
export { sequentialSampler } from "./particles/sampler.js";
export { estimatePaths, type PathEstimates } from "./paths/estimates.js";
export type { PathModel, Paths } from "./paths/model.js";
export { pathSampler } from "./paths/sampler.js";
export type { SplittingOptions } from "./paths/window.js";
export { sequential } from "./problems/plugin.js";
