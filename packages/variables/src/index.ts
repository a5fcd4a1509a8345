export {
  changed,
  changedMarginals,
  changesSchema,
  replacedMarginals,
  specOf,
  type Changes,
} from "./changes.js";
export { cellFields } from "./cells.js";
export { proposalCharts } from "./charts/proposal.js";
export { samplesForCode } from "./code/budget.js";
export { definitionsWithoutCode, linkCode, type CodeScope } from "./code/link.js";
export { formulaOrCodeSchema, type FormulaOrCode, type WithFunctions } from "./code/spec.js";
export { correlationSchema } from "./correlation.js";
export {
  boundsOf,
  compileDensity,
  rangeSchema,
  type DensityFormula,
  type RangeSpec,
} from "./density.js";
export {
  buildDistribution,
  distributionSchema,
  type DistributionSpec,
  type VariableSpec,
} from "./distribution.js";
export { buildEvaluator, eventEvaluator, type Evaluator, type Margins } from "./evaluator.js";
export { buildModel, createModel, onCoordinates, type Model, type ModelSpec } from "./model.js";
export { formulaSchema, mappingSchema } from "./named.js";
export { countingUndefined, mayBeUndefined } from "./undefined/count.js";
export { judgeUndefined } from "./undefined/judge.js";
export { UndefinedLookout, type Sighting } from "./undefined/lookout.js";
export {
  buildVariables,
  defineSchema,
  variablesSchema,
  type Variables,
  type VariablesSpec,
} from "./variables.js";
