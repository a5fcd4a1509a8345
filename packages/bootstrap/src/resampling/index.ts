export type { Part } from "./parts.js";
export { resampler, type Resampler, type ResamplingDesign } from "./resampler.js";
