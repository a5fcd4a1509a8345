import { InputError, type Pilot } from "@is/core";
import { isPromise } from "@is/core/own-code";
import { valuesAt } from "./batches.js";
import type { Statistic } from "./statistic.js";
import { centreWithin, equalWeights, requireTwo, runsOf, splitRows } from "./strata.js";

/** A list of rows, or named columns of one length. */
export type Rows = ArrayLike<unknown> | Readonly<Record<string, ArrayLike<unknown>>>;

export interface CustomOptions {
  /** A label for each row. Rows are resampled among those with the same label. */
  readonly strata?: ArrayLike<string | number | boolean>;
  /** Whether the statistic is differentiable in the weights. By default this is probed. */
  readonly smooth?: boolean;
}

export type OwnStatistic = (data: unknown, weights: Float64Array) => unknown;

export const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || ArrayBuffer.isView(value);

function checked(value: unknown): number {
  if (typeof value === "number") return Number.isFinite(value) ? value : NaN;
  const kind = isPromise(value)
    ? "a promise, after numbers until then"
    : `a value of type ${typeof value}`;
  throw new InputError(`The statistic returned ${kind}. Return one number.`, ["statistic"]);
}

/**
 * Any function of data and weights. It gets the data untouched, and weights in the data's order
 * that sum to the number of rows and need not be whole. It counts as rough until `looksSmooth` has run.
 */
export function customStatistic(
  data: unknown,
  own: OwnStatistic,
  labels?: CustomOptions["strata"],
): Statistic {
  const rows = rowsOf(data);
  const parts = labels ? stratify(rows, labels) : [rows];
  const order = parts.flat();
  let given = new Float64Array(rows.length);
  function resultAt(weights: Float64Array): unknown {
    const placed = given;
    for (let i = 0; i < order.length; i++) placed[order[i]] = weights[i];
    return own(data, placed);
  }
  const statistic = {
    name: own.name || "statistic",
    strata: runsOf(parts.map((part) => part.length)),
    isSmooth: false,
    isAsync: false,
    evaluate: (weights: Float64Array) => checked(resultAt(weights)),
    call(weights: Float64Array) {
      const result = resultAt(weights);
      if (!isPromise(result)) return checked(result);
      statistic.isAsync = true;
      // A call that is under way keeps its weights.
      given = new Float64Array(rows.length);
      return result.then(checked);
    },
  };
  return statistic;
}

function rowsOf(data: unknown): number[] {
  const columns: unknown[] = data instanceof Object && !isList(data) ? Object.values(data) : [data];
  if (!columns.every(isList))
    throw new InputError("With a function as the statistic, give a list or named lists.", ["data"]);
  const lengths = columns.map(({ length }) => length);
  if (lengths.some((length) => length !== lengths[0]))
    throw new InputError(
      `The columns have lengths ${lengths.join(", ")}. Give each one value for every row.`,
      ["data"],
    );
  const rows = Array.from({ length: lengths[0] }, (_, row) => row);
  requireTwo(rows, "the sample", "data");
  return rows;
}

function stratify(rows: readonly number[], labels: ArrayLike<unknown>): number[][] {
  if (labels.length !== rows.length)
    throw new InputError(
      `There are ${labels.length} labels for ${rows.length} rows. Give one for each.`,
      ["strata"],
    );
  const parts = splitRows(rows, labels);
  for (const [label, part] of parts) requireTwo(part, `stratum ${JSON.stringify(label)}`, "strata");
  return [...parts.values()];
}

const PROBES = [1e-4, -1e-4, 1e-5];

/** Along an irregular direction a smooth statistic has one slope, on both sides and at two scales. */
export function* looksSmooth(statistic: Statistic, observed: number): Pilot<boolean> {
  const ones = equalWeights(statistic.strata);
  const irregular = ones.map((_, i) => Math.sin((i + 1) ** 2));
  const direction = centreWithin(statistic.strata, ones, irregular);
  const values = yield* valuesAt(statistic, PROBES.length, (k) =>
    direction.map((d) => 1 + PROBES[k] * d),
  );
  const [slope, ...others] = values.map((value, k) => (value - observed) / PROBES[k]);
  return others.every((other) => Math.abs(other - slope) < 0.05 * Math.abs(slope));
}
