export { bayes } from "./plugin.js";
export type { LooInput } from "./loo/input.js";
export { loo } from "./loo/problem.js";
export type { LooDetails } from "./loo/psis.js";
export type { DensityInput } from "./posterior/density.js";
export { posterior, type PosteriorInput } from "./posterior/problem.js";
