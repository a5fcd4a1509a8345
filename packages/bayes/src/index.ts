export { bayes } from "./plugin.js";
