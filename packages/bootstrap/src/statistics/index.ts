export { buildStatistic } from "./build.js";
export { customStatistic, type CustomOptions, type Rows } from "./custom.js";
export { statisticFields } from "./fields.js";
export { influenceOf } from "./influence.js";
export { prepareSample } from "./sample.js";
export type { Influence, Statistic } from "./statistic.js";
