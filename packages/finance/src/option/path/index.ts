export { pathFields, pathPayoffs, type PathInput } from "./contract.js";
export { pathDefaultSamples, planPath, type PathPlan } from "./plan.js";
export { pathSampler } from "./sampler.js";
export { summarisePath } from "./summary.js";
