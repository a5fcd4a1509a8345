export type { DensityInput } from "./density/input.js";
export {
  expectation,
  model,
  probability,
  type ExpectationInput,
  type ProbabilityInput,
} from "./problems.js";
export type { WeightedSampleInput } from "./weighted-sample/input.js";
export { weightedSample } from "./weighted-sample/problem.js";
export { inheritWarnings } from "./targets/inherit.js";

// Programs may import these from here too.
export { curveOfEstimates } from "@is/core/summaries";
export {
  buildDistribution,
  buildVariables,
  changedMarginals,
  changesSchema,
  correlationSchema,
  countingUndefined,
  createModel,
  defineSchema,
  distributionSchema,
  eventEvaluator,
  formulaOrCodeSchema,
  formulaSchema,
  judgeUndefined,
  linkCode,
  mappingSchema,
  proposalCharts,
  samplesForCode,
  UndefinedLookout,
  variablesSchema,
  type Changes,
  type CodeScope,
  type DistributionSpec,
  type FormulaOrCode,
  type Model,
  type Sighting,
  type Variables,
  type VariableSpec,
  type VariablesSpec,
} from "@is/variables";
