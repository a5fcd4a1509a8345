export { buildStatistic } from "./build.js";
export { customStatistic, type CustomOptions } from "./custom.js";
export { statisticFields, type StatisticInput } from "./fields.js";
export { influenceOf } from "./influence.js";
export { prepareSample, type SampleSpec } from "./sample.js";
export type { Influence, OfMeans, Statistic, Stratum } from "./statistic.js";
