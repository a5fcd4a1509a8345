export type { CreditInput, CreditMethod } from "./credit/input.js";
export { credit } from "./credit/problem.js";
export type { OptionInput } from "./option/input.js";
export { option } from "./option/problem.js";
export type { Greek } from "./option/terminal/greeks.js";
export { finance } from "./plugin.js";
export type { RuinInput } from "./ruin/input.js";
export { ruin } from "./ruin/problem.js";
