import { InputError, openFunction, type Points } from "@is/core";
import type { NamedPosterior } from "../quantities.js";
import { describePoint } from "./log-term.js";

export interface LogDensityInput {
  readonly dimension: number;
  /** Known up to a constant, and −∞ at an impossible point. The array is reused once a call returns. */
  readonly logDensity: (point: Float64Array) => number | PromiseLike<number>;
  /** The least and greatest value of each coordinate, which may be infinite. */
  readonly bounds?: readonly (readonly [number, number])[];
  /** Points, strictly within the bounds, to start the search for modes from. */
  readonly starts?: readonly (readonly number[])[];
}

/** A map from the real line onto an interval. */
interface LineMap {
  natural(u: number): number;
  free(x: number): number;
  logJacobian(u: number): number;
}

/** A guess, as the function is the caller's. */
const COST = 500;

function lineMap(low: number, high: number): LineMap {
  if (low === -Infinity && high === Infinity)
    return { natural: (u) => u, free: (x) => x, logJacobian: () => 0 };
  if (high === Infinity)
    return {
      natural: (u) => low + Math.exp(u),
      free: (x) => Math.log(x - low),
      logJacobian: (u) => u,
    };
  if (low === -Infinity)
    return {
      natural: (u) => high - Math.exp(-u),
      free: (x) => -Math.log(high - x),
      logJacobian: (u) => -u,
    };
  const width = high - low;
  return {
    natural: (u) => (u < 0 ? low + width / (1 + Math.exp(-u)) : high - width / (1 + Math.exp(u))),
    free: (x) => Math.log((x - low) / (high - x)),
    logJacobian: (u) => Math.log(width) - Math.abs(u) - 2 * Math.log1p(Math.exp(-Math.abs(u))),
  };
}

function checkedBounds({
  dimension,
  bounds,
  starts = [],
}: LogDensityInput): NonNullable<LogDensityInput["bounds"]> {
  if (!Number.isInteger(dimension) || dimension < 1)
    throw new InputError(`dimension is ${dimension}. Use a whole number from 1.`, ["dimension"]);
  const all = bounds ?? Array.from({ length: dimension }, () => [-Infinity, Infinity] as const);
  if (all.length !== dimension)
    throw new InputError(
      `There are ${all.length} bounds for ${dimension} coordinates. Give a pair for each.`,
      ["bounds"],
    );
  all.forEach(([low, high], j) => {
    if (!(low < high))
      throw new InputError(`The bounds are ${low} and ${high}. Put the smaller first.`, [
        "bounds",
        j,
      ]);
  });
  starts.forEach((start, k) => {
    if (start.length === dimension && start.every((x, j) => x > all[j][0] && x < all[j][1])) return;
    throw new InputError(
      `The start is [${start.join(", ")}]. Give ${dimension} numbers, strictly within the bounds.`,
      ["starts", k],
    );
  });
  return all;
}

/** Any unnormalised log density. The map's Jacobian counts with the likelihood, and the log prior is 0. */
export function fromLogDensity(input: LogDensityInput): Omit<NamedPosterior, "scope"> {
  const { dimension, logDensity, starts } = input;
  const bounds = checkedBounds(input);
  const maps = bounds.map(([low, high]) => lineMap(low, high));
  let point = new Float64Array(dimension);

  function checked(value: number, free: Points, i: number): number {
    if (value < Infinity) return value;
    const values = maps.map((map, j) => map.natural(free[j][i]));
    // Here a square leaves the range of doubles, so ∞ − ∞ is no fault of the function.
    if (values.some((x) => x !== 0 && Math.abs(Math.log10(Math.abs(x))) > 150)) return -Infinity;
    const labels = maps.map((_, j) => `point[${j}]`);
    throw new InputError(
      `logDensity is ${value} at ${describePoint(labels, values)}. Give bounds, or return -Infinity at an impossible point.`,
      ["logDensity"],
    );
  }

  const evaluate = openFunction((free, [out]) => (i) => {
    let logJacobian = 0;
    out[i] = -Infinity;
    for (let j = 0; j < dimension; j++) {
      point[j] = maps[j].natural(free[j][i]);
      // So far out that the point has rounded onto its bound.
      if (!(point[j] > bounds[j][0] && point[j] < bounds[j][1])) return undefined;
      logJacobian += maps[j].logJacobian(free[j][i]);
    }
    const value = logDensity(point);
    if (typeof value !== "object" || !value?.then)
      return void (out[i] = checked(value as number, free, i) + logJacobian);
    // A call that is under way keeps its array.
    point = new Float64Array(dimension);
    return value.then((answer) => (out[i] = checked(answer, free, i) + logJacobian));
  });

  return {
    dimension,
    cost: COST,
    hasPrior: false,
    ...(starts && { starts: starts.map((start) => start.map((x, j) => maps[j].free(x))) }),
    evaluate(free, logPrior, logLikelihood) {
      logPrior.fill(0);
      evaluate(free, [logLikelihood]);
    },
    natural(free, out) {
      maps.forEach((map, j) => {
        for (let i = 0; i < free[j].length; i++) out[j][i] = map.natural(free[j][i]);
      });
    },
  };
}
