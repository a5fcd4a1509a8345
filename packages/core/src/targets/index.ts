export { withDerivatives } from "./derivatives.js";
export { estimateEfficiency, withCandidates, type Candidate } from "./efficiency.js";
export { withScenarios } from "./scenarios.js";
export { differenceStep, scoreFunction, type Score } from "./score.js";
