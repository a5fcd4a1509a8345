import { InputError, truncate, type Distribution } from "@is/core";
import { clamp, firstPassing, logSumExp, nextDouble, type Circuit } from "@is/math";
import { gatesInUse, OutOfReach } from "./circuit.js";

/** An input's range, cut into cells that the event's logic does not look inside. */
export interface Cells {
  readonly marginal: Distribution;
  /** Each cell's least and greatest value. */
  readonly lows: Float64Array;
  readonly highs: Float64Array;
  readonly logMasses: Float64Array;
  /** The relative change in a cell's probability if its ends moved by their last digit. */
  readonly rounding: number;
}

/** An input in its place in the order of decisions. */
export interface Level extends Cells {
  readonly column: number;
}

/** How finely a sum sees an input that has many values. */
export interface Resolution {
  /** Each tail of this probability is one cell. */
  readonly tail: number;
  /** The values between them share about this many cells, at most. */
  readonly cells: number;
}

/** A continuous cell this narrow, relative to its place, lies between two forms of one cut. */
const SLIVER = 4 * Number.EPSILON;
const MOST_LOST_MASS = 1e-11;

/** The values of a discrete distribution that has a list of them. Any other takes whole numbers. */
export function listedValues(marginal: Distribution): readonly number[] | undefined {
  return "values" in marginal && Array.isArray(marginal.values) ? marginal.values : undefined;
}

function valueCuts(marginal: Distribution, { tail, cells }: Resolution): number[] {
  const listed = listedValues(marginal);
  if (listed) return listed.filter((_, k) => k % Math.ceil(listed.length / cells) === 0);
  const [first, last] = [marginal.quantile(tail) - 1, marginal.upperQuantile(tail)];
  const width = Math.ceil((last - first) / cells);
  return Array.from({ length: Math.ceil((last - first) / width) + 1 }, (_, k) => first + k * width);
}

/** The least and greatest values above `after` and up to `upTo`, if there are any. */
function valuesBetween(marginal: Distribution, after: number, upTo: number): number[] | undefined {
  const listed = listedValues(marginal);
  if (listed) {
    const [first, end] = [after, upTo].map((x) =>
      firstPassing(listed.length, (k) => listed[k] > x),
    );
    return first < end ? [listed[first], listed[end - 1]] : undefined;
  }
  const { discrete, support } = marginal;
  const most = discrete ? Number.MAX_SAFE_INTEGER : Number.MAX_VALUE;
  const low = Math.max(support[0], -most, discrete ? Math.floor(after) + 1 : nextDouble(after, 1));
  const high = Math.min(support[1], most, discrete ? Math.floor(upTo) : upTo);
  const isEmpty = discrete ? low > high : high - low <= SLIVER * Math.abs(high) + 1e-320;
  return isEmpty ? undefined : [low, high];
}

/** Truncation divides the density by the cell's probability, which it finds in logs in any tail. */
function logMassOf(marginal: Distribution, median: number, low: number, high: number): number {
  if (low === high) return marginal.logPdf(low);
  const most = marginal.discrete ? Number.MAX_SAFE_INTEGER : Number.MAX_VALUE;
  try {
    const lower = low > -most ? low : -Infinity;
    const cell = truncate(marginal, { lower, upper: high < most ? high : Infinity });
    const x = marginal.discrete ? clamp(median, low, high) : cell.quantile(0.5);
    return marginal.logPdf(x) - cell.logPdf(x);
  } catch (error) {
    throw error instanceof InputError ? new OutOfReach() : error;
  }
}

function cellsOf(marginal: Distribution, cuts: readonly number[]): Cells {
  const edges = [-Infinity, ...Float64Array.from(new Set(cuts)).sort(), Infinity];
  const ends = edges
    .slice(1)
    .map((upTo, k) => valuesBetween(marginal, edges[k], upTo))
    .filter((pair) => pair !== undefined);
  const [lows, highs] = [0, 1].map((side) => Float64Array.from(ends, (pair) => pair[side]));
  const median = marginal.quantile(0.5);
  const logMasses = lows.map((low, k) => logMassOf(marginal, median, low, highs[k]));
  if (!logMasses.every(Number.isFinite) || !(Math.abs(logSumExp(logMasses)) < MOST_LOST_MASS))
    throw new OutOfReach();
  let rounding = 0;
  for (let k = 1; k < ends.length && !marginal.discrete; k++) {
    const logShare = marginal.logPdf(lows[k]) - Math.min(logMasses[k - 1], logMasses[k]);
    rounding = Math.max(rounding, SLIVER * Math.abs(lows[k]) * Math.exp(logShare));
  }
  return { marginal, lows, highs, logMasses, rounding };
}

/** Cuts each of the columns wherever some gate of the circuit needs it. */
export function levelsOf(
  circuit: Circuit,
  marginals: readonly Distribution[],
  columns: readonly number[],
  resolution: Resolution,
): Level[] {
  const cuts = new Map(columns.map((column) => [column, new Set<number>()]));
  const summed = new Set<number>();
  for (const index of gatesInUse(circuit)) {
    const gate = circuit.gates[index];
    if (gate.kind === "above") cuts.get(gate.column)!.add(gate.cut);
    for (const term of gate.kind === "sum" ? gate.terms : []) {
      if (!term.cuts) summed.add(term.column);
      for (const cut of term.cuts ?? []) cuts.get(term.column)!.add(cut);
    }
  }
  // The elements of a vector share a distribution, and usually their cuts.
  const known = new Map<Distribution, Map<string, Cells>>();
  return columns.map((column) => {
    const marginal = marginals[column];
    const own = [...cuts.get(column)!];
    const key = `${summed.has(column)} ${own.join()}`;
    const byCuts = known.get(marginal) ?? new Map<string, Cells>();
    const cells =
      byCuts.get(key) ??
      cellsOf(marginal, summed.has(column) ? own.concat(valueCuts(marginal, resolution)) : own);
    known.set(marginal, byCuts.set(key, cells));
    return { ...cells, column };
  });
}
