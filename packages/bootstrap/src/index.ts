export { bootstrapInterval, type CustomIntervalOptions, type IntervalOptions } from "./library.js";
export { bootstrap } from "./plugin.js";
