export { reliability } from "./plugin.js";
export type { NoiseInput } from "./noise/input.js";
export { noise } from "./noise/problem.js";
export type { StructureInput } from "./structure/input.js";
export { structure } from "./structure/problem.js";
