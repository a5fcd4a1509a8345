export { finance } from "./plugin.js";
export type { RuinInput } from "./ruin/input.js";
export { ruin } from "./ruin/problem.js";
