export { paretoSmooth, type SmoothedWeights } from "./smooth.js";
