export {
  ALWAYS,
  NEVER,
  type ChoiceGate,
  type Circuit,
  type Gate,
  type SumGate,
  type Term,
} from "./circuit.js";
export {
  addScaled,
  BATCH_SIZE,
  createColumns,
  isSameBatch,
  joined,
  pointAt,
  scaleBy,
  scratchColumns,
  type Points,
} from "./columns.js";
export { InputError, within, type Path } from "./errors.js";
export { expInto, logInto } from "./kernels/elementary.js";
export { addQuadratics, lessInto, weightedSumInto, type Quadratic } from "./kernels/linear.js";
export { MOST_EXPONENT, scaledPower } from "./kernels/power.js";
export { rowPicker, type RowPicker } from "./kernels/row-picker.js";
export {
  cholesky,
  diagonal,
  solveLower,
  solvePositiveDefinite,
  spectrum,
  transposed,
  type Matrix,
} from "./matrices.js";
export { ascendingOrder, countUpTo, firstPassing, selectLargest } from "./order.js";
export { aliasTable } from "./random/alias.js";
export { createRng, seedText, type Rng, type Seed } from "./random/rng.js";
export { spreadEvenly } from "./random/sobol.js";
export { goldenSection } from "./solvers/golden-section.js";
export { leastPoint, shortfall, type HalfSpace } from "./solvers/least-point.js";
export { maximise, type Summit } from "./solvers/quasi-newton.js";
export { Bracket, findRoot, type Root } from "./solvers/root.js";
export { middleDouble, nextDouble } from "./special/doubles.js";
export { betaKernel, gammaKernel, logGamma, logGammaRatio } from "./special/gamma.js";
export { betaTail } from "./special/incomplete-beta.js";
export { gammaTail } from "./special/incomplete-gamma.js";
export { invertTail, type Invertible } from "./special/invert.js";
export { LOG_HALF, LOG_ROOT_TWO_PI, logAdd, logComplement, logSubtract } from "./special/logs.js";
export {
  normalQuantile,
  normalQuantileInto,
  normalQuantileOfLog,
  requireProbability,
} from "./special/normal-quantile.js";
export { logNormalCdf, normalCdf, normalSurvival } from "./special/normal.js";
export { betaStart, gammaStart } from "./special/starting-values.js";
export { standardStudent, studentQuantile } from "./special/student.js";
export {
  clamp,
  dot,
  largest,
  meanOf,
  norm,
  plus,
  scaled,
  sumOf,
  unit,
  type Vector,
} from "./vectors.js";
export {
  effectiveSize,
  logSumExp,
  normalised,
  normaliseInto,
  temper,
  type Weights,
} from "./weights.js";
