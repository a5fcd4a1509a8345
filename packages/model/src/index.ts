export { curveOfEstimates } from "./charts/curve.js";
export { proposalCharts } from "./charts/proposal.js";
export { samplesForCode } from "./code/budget.js";
export { linkCode, type CodeScope } from "./code/link.js";
export { formulaOrCodeSchema, type FormulaOrCode } from "./code/spec.js";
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
export { eventEvaluator } from "./evaluator.js";
export { createModel, type Model } from "./model.js";
export { formulaSchema, mappingSchema } from "./named.js";
export { changedMarginals, changesSchema, type Changes } from "./targets/changes.js";
export { inheritWarnings } from "./targets/inherit.js";
export { countingUndefined } from "./undefined/count.js";
export { judgeUndefined } from "./undefined/judge.js";
export { UndefinedLookout, type Sighting } from "./undefined/lookout.js";
