export { BATCH_SIZE, createColumns, isSameBatch, scratchColumns, type Points } from "./columns.js";
export { InputError, within, type Path } from "./errors.js";
export { expInto, logInto } from "./kernels/elementary.js";
export { addQuadratics, lessInto, weightedSumInto, type Quadratic } from "./kernels/linear.js";
export { MOST_EXPONENT, scaledPower } from "./kernels/power.js";
export { rowPicker, type RowPicker } from "./kernels/row-picker.js";
export { ascendingOrder, firstPassing } from "./order.js";
export { createRng, seedText, type Rng, type Seed } from "./random/rng.js";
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
export { loadCholesky } from "./generated/libraries.js";
