export { weightedCdf, weightedSurvival } from "./cdf.js";
export { weightedDensity } from "./density.js";
export { weightedHistogram } from "./histogram.js";
export { tailMean, weightedQuantile } from "./quantile.js";
export { acceptReject, resample, resamplingSchemes, type ResamplingScheme } from "./resample.js";
export { weightedSd, weightedVariance } from "./variance.js";
export { curveOfEstimates } from "./curve.js";
