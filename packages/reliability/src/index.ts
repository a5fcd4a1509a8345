export { reliability } from "./plugin.js";
export type { NoiseInput } from "./noise/input.js";
export { noise } from "./noise/problem.js";
export type { StructureInput } from "./structure/input.js";
export { structure } from "./structure/problem.js";
export type { AvailabilityInput, ComponentGroup } from "./availability/input.js";
export { availability } from "./availability/problem.js";
export { shielding, type ShieldingInput } from "./shielding/problem.js";
