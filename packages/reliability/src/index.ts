export { reliability } from "./plugin.js";
export type { NoiseInput } from "./noise/input.js";
export { noise } from "./noise/problem.js";
