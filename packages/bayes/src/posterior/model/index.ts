export { buildPosterior, type ModelPosterior } from "./build.js";
export { fromLogDensity, type DensityPosterior, type LogDensityInput } from "./log-density.js";
export { modelFields, prepareModel, type ModelInput, type ModelSpec } from "./spec.js";
