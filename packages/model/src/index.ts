export type { DensityInput } from "./density/input.js";
export {
  expectation,
  model,
  probability,
  type ExpectationInput,
  type ProbabilityInput,
} from "./problems.js";
export { correlationSchema } from "./variables/correlation.js";
export {
  buildDistribution,
  distributionSchema,
  type DistributionSpec,
  type VariableSpec,
} from "./variables/distribution.js";
export {
  buildVariables,
  defineSchema,
  variablesSchema,
  type Variables,
  type VariablesSpec,
} from "./variables/variables.js";
export type { WeightedSampleInput } from "./weighted-sample/input.js";
export { weightedSample } from "./weighted-sample/problem.js";
