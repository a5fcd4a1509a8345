import {
  libraryCall,
  type AwaitedOptions,
  type RunOptions,
  type Table,
  type TypedResult,
} from "@is/core";
import type * as z from "zod";
import { customMethod } from "./custom-method.js";
import type { IntervalDetails } from "./intervals/estimates.js";
import type { methodFields } from "./intervals/fields.js";
import { intervalProblem } from "./problem.js";
import { isList, type CustomOptions, type Rows } from "./statistics/custom.js";
import type { statisticFields } from "./statistics/fields.js";

type Tabular = ArrayLike<number> | Readonly<Record<string, ArrayLike<unknown>>> | Table;
type CommonOptions = z.input<z.ZodObject<typeof methodFields>> & RunOptions;

/** The fields of a problem file other than `data`, and the run's budget and seed. */
export type IntervalOptions = CommonOptions & z.input<z.ZodObject<typeof statisticFields>>;

export type CustomIntervalOptions<Data, Value = number> = CommonOptions &
  CustomOptions & {
    /** Gets the data untouched, and a weight for each row. Weights sum to the number of rows. */
    readonly statistic: (data: Data, weights: Float64Array) => Value;
  };

/** Tilting gives no `bias` or `standardError`, and it alone gives a `pValue`. */
type IntervalResult = TypedResult<
  "statistic" | "lower" | "upper" | "bias" | "standardError" | "pValue",
  IntervalDetails
>;

interface IntervalCall {
  <Data extends Rows>(data: Data, options: CustomIntervalOptions<Data>): IntervalResult;
  (data: Tabular, options?: IntervalOptions): IntervalResult;
  /** The same result, awaited. It takes an async statistic, and can be watched and stopped. */
  async<Data extends Rows>(
    data: Data,
    options: CustomIntervalOptions<Data, number | PromiseLike<number>>,
    execution?: AwaitedOptions,
  ): Promise<IntervalResult>;
  async(
    data: Tabular,
    options?: IntervalOptions,
    execution?: AwaitedOptions,
  ): Promise<IntervalResult>;
}

interface Fields {
  readonly data?: unknown;
  readonly statistic?: unknown;
}

const call = /* @__PURE__ */ libraryCall<Fields, IntervalResult>(intervalProblem, customMethod);

/** A function gets its data untouched. Other statistics read a table, where a list is the column x. */
function fieldsOf(data: unknown, options: Fields = {}): Fields {
  const isColumn = isList(data) && typeof options.statistic !== "function";
  return { ...options, data: isColumn ? { x: data } : data };
}

/**
 * A bootstrap confidence interval, from `estimates.lower.value` to `estimates.upper.value`: by
 * default the 95% BCa interval for the mean. Each end's `stdError` is its simulation error.
 */
export const bootstrapInterval: IntervalCall = /* @__PURE__ */ Object.assign(
  (data: unknown, options?: Fields) => call(fieldsOf(data, options)),
  {
    async: (data: unknown, options?: Fields, execution?: AwaitedOptions) =>
      call.async(fieldsOf(data, options), execution),
  },
);
