import { InputError } from "@is/core";
import type { Statistic, Stratum } from "./statistic.js";
import { centreWithin, rowCountOf, runsOf, splitRows } from "./strata.js";

/** A list of rows, or named columns of one length. */
export type Rows = ArrayLike<unknown> | Readonly<Record<string, ArrayLike<unknown>>>;

export interface CustomOptions {
  /** A label for each row. Rows are resampled among those with the same label. */
  readonly strata?: ArrayLike<string | number | boolean>;
  /** Whether the statistic is differentiable in the weights. By default this is probed. */
  readonly smooth?: boolean;
}

/**
 * Any function of data and weights. It gets the data untouched, and weights in the data's order
 * that sum to the number of rows and need not be whole.
 */
export function customStatistic<Data extends Rows>(
  data: Data,
  fn: (data: Data, weights: Float64Array) => number,
  options: CustomOptions = {},
): Statistic {
  const rows = Array.from({ length: countRows(data) }, (_, row) => row);
  const parts = options.strata ? stratify(rows, options.strata) : [rows];
  const order = parts.flat();
  const strata = runsOf(parts.map((part) => part.length));
  const given = new Float64Array(rows.length);
  function evaluate(weights: Float64Array): number {
    for (let i = 0; i < order.length; i++) given[order[i]] = weights[i];
    const value: unknown = fn(data, given);
    if (typeof value === "number") return Number.isFinite(value) ? value : NaN;
    throw new InputError(
      `The statistic returned a value of type ${typeof value}. Return one number.`,
      ["statistic"],
    );
  }
  const isSmooth = options.smooth ?? looksSmooth(evaluate, strata);
  return { name: fn.name || "statistic", strata, evaluate, isSmooth };
}

const isList = (data: Rows): data is ArrayLike<unknown> => typeof data.length === "number";

function countRows(data: Rows): number {
  const lengths = isList(data) ? [data.length] : Object.values(data).map(({ length }) => length);
  const [rows = 0] = lengths;
  if (lengths.some((length) => length !== rows))
    throw new InputError(
      `The columns have lengths ${lengths.join(", ")}. Give each one value for every row.`,
      ["data"],
    );
  if (rows >= 2) return rows;
  throw new InputError(
    `The bootstrap needs at least two rows, but the data have ${rows}. Give more data.`,
    ["data"],
  );
}

function stratify(
  rows: readonly number[],
  labels: ArrayLike<string | number | boolean>,
): number[][] {
  if (labels.length !== rows.length)
    throw new InputError(
      `There are ${labels.length} labels for ${rows.length} rows. Give one for each.`,
      ["strata"],
    );
  return Array.from(splitRows(rows, labels), ([label, part]) => {
    if (part.length >= 2) return part;
    throw new InputError(
      `The bootstrap needs at least two rows, but stratum ${JSON.stringify(label)} has 1. Merge it with another stratum.`,
      ["strata"],
    );
  });
}

/** Along an irregular direction a smooth statistic has one slope, on both sides and at two scales. */
function looksSmooth(
  evaluate: (weights: Float64Array) => number,
  strata: readonly Stratum[],
): boolean {
  const ones = new Float64Array(rowCountOf(strata)).fill(1);
  const direction = centreWithin(
    strata,
    ones,
    ones.map((_, i) => Math.sin((i + 1) ** 2)),
  );
  const base = evaluate(ones);
  const [slope, ...others] = [1e-4, -1e-4, 1e-5].map(
    (step) => (evaluate(direction.map((d) => 1 + step * d)) - base) / step,
  );
  return others.every((other) => Math.abs(other - slope) < 0.05 * Math.abs(slope));
}
