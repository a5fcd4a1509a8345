export { buildPosterior } from "./build.js";
export { fromLogDensity, type LogDensityInput } from "./log-density.js";
export { describePoint } from "./log-term.js";
export { modelFields, prepareModel, type ModelInput, type ModelSpec } from "./spec.js";
