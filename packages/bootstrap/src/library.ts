import { InputError, parseInput, solve, type Result, type RunOptions, type Table } from "@is/core";
import * as z from "zod";
import { defaultResamples, methodFields, stepsFor } from "./intervals/steps.js";
import { intervalProblem } from "./problem.js";
import {
  customStatistic,
  type CustomOptions,
  type Rows,
  type statisticFields,
} from "./statistics/index.js";

type Columns = Readonly<Record<string, ArrayLike<unknown>>>;
type CommonOptions = z.input<z.ZodObject<typeof methodFields>> & RunOptions;

/** The fields of a problem file other than `data`, and the run's budget and seed. */
export type IntervalOptions = CommonOptions & z.input<z.ZodObject<typeof statisticFields>>;

export type CustomIntervalOptions<Data> = CommonOptions &
  CustomOptions & {
    /** Gets the data untouched, and a weight for each row. Weights sum to the number of rows. */
    readonly statistic: (data: Data, weights: Float64Array) => number;
  };

const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || ArrayBuffer.isView(value);

const customSchema = z.strictObject({
  ...methodFields,
  smooth: z.boolean().optional(),
  strata: z
    .custom<CustomOptions["strata"]>(isList, "Give a list with one label for each row.")
    .optional(),
});

/**
 * A bootstrap confidence interval, from `estimates.lower.value` to `estimates.upper.value`: by
 * default the 95% BCa interval for the mean. Each end's `stdError` is its simulation error.
 */
export function bootstrapInterval<Data extends Rows>(
  data: Data,
  options: CustomIntervalOptions<Data>,
): Result;
export function bootstrapInterval(
  data: ArrayLike<number> | Columns | Table,
  options?: IntervalOptions,
): Result;
export function bootstrapInterval(
  data: Rows | Table,
  options: IntervalOptions | CustomIntervalOptions<Rows> = {},
): Result {
  const { samples, relativeError, seed, keepDraws, statistic, ...fields } = options;
  const run = { samples, relativeError, seed, keepDraws };
  if (typeof statistic !== "function") {
    const input = { ...fields, statistic, data: isList(data) ? { x: data } : data };
    return solve(intervalProblem, parseInput(intervalProblem.schema, input), run);
  }
  if (!isRows(data))
    throw new InputError("With a function as the statistic, give a list or named lists.", ["data"]);
  const input = parseInput(customSchema, fields);
  const steps = stepsFor(customStatistic(data, statistic, input));
  const defaultSamples = (): number => defaultResamples(steps.rows);
  return solve({ ...steps, name: intervalProblem.name, defaultSamples }, input, run);
}

function isRows(data: unknown): data is Rows {
  return isList(data) || (data instanceof Object && Object.values(data).every(isList));
}
