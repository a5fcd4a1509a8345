export type { Part } from "./parts.js";
export { resampler } from "./resampler.js";
