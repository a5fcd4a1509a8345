import { ask, BATCH_SIZE, createColumns, InputError, type Pilot, type Points } from "@is/core";
import { paretoOf } from "../settings.js";
import type { TailSetting } from "../types.js";
import type { Interval } from "./axis.js";

/** One value for every coordinate, or one each. */
type PerAxis<Value> = Value | readonly Value[];

interface ParetoTail {
  /** ξ: 0 is an exponential tail, and more is heavier. */
  readonly shape: number;
  /** σ. The default is the width of the cell beside the tail. */
  readonly scale?: number;
}

export interface GridProblem {
  /** The ends of each coordinate, which may be infinite. */
  readonly domain: readonly Interval[];
  readonly outputs: number;
  /** Stores each point's log density and outputs. */
  evaluate(points: Points, logDensity: Float64Array, out: readonly Float64Array[]): void;
  /** False aims at the self-normalised estimate, with |f − E f| π. The default is true. */
  readonly normalized?: boolean;
  /** The default is 100,000 if the cells are chosen, and the limit on cells if not. */
  readonly maxEvaluations?: number;
  /** Δ. Without it or `cut`, a pilot run chooses uneven cells. */
  readonly width?: PerAxis<number>;
  /** M: where the tail starts, rounded out to a whole cell. On the whole line, at ±M. */
  readonly cut?: PerAxis<number>;
  readonly tail?: PerAxis<TailSetting | ParetoTail>;
  /** ε: without `cut`, layers are added until the tails hold less than this. The default is 0.05. */
  readonly tailProbability?: number;
  /** Theorem 4.6's factor on each output's variance. The default weighs relative errors equally. */
  readonly importance?: readonly number[];
  /** The share of draws that follow the density alone. The default is 0, or 0.2 if unnormalised. */
  readonly densityShare?: number;
  /** The share of draws spread to neighbouring cells, and to all. The default is 0.2. */
  readonly guard?: number;
  /** Where the pilot first looks, in each coordinate. The default is at every scale. */
  readonly start?: Interval;
}

export const MAX_CELLS = 2_000_000;

/** The values at a set of points. */
export interface Values {
  readonly logDensity: Float64Array;
  readonly out: readonly Float64Array[];
}

export function perAxis<Value>(setting: PerAxis<Value> | undefined, j: number): Value | undefined {
  return Array.isArray(setting) ? setting[j] : (setting as Value | undefined);
}

export function tailOf(problem: GridProblem, j: number): ParetoTail {
  const tail = perAxis(problem.tail, j) ?? { shape: 1 };
  return "kind" in tail ? paretoOf(tail) : tail;
}

/** The length that given cells must cover, from the finite end or either way from 0, if it is set. */
export function extentOf(problem: GridProblem, j: number): number | undefined {
  const [[low, high], cut] = [problem.domain[j], perAxis(problem.cut, j)];
  if (high - low < Infinity) return high - low;
  if (cut === undefined) return undefined;
  if (low > -Infinity) return cut - low;
  return high < Infinity ? high - cut : cut;
}

export function refuseLarge(cells: number, allowed: number, dimension: number): void {
  if (cells <= Math.min(allowed, MAX_CELLS)) return;
  const count = cells < 1e15 ? `at least ${cells}` : "over 1e15";
  const limit =
    cells > MAX_CELLS
      ? `the limit is ${MAX_CELLS}. Use`
      : `the budget allows ${Math.floor(allowed)}. Use more samples, or`;
  throw new InputError(
    `A partition of this ${dimension}-dimensional problem needs ${count} cells, and ${limit} ` +
      "fewer, wider cells. In many dimensions the automatic proposal (method: auto) is better.",
  );
}

export function checkProblem(problem: GridProblem): void {
  const { domain, outputs, importance } = problem;
  const refuse = (key: string, value: unknown, wanted: string): never => {
    throw new InputError(`${key} is ${JSON.stringify(value)}. Give ${wanted}.`, [key]);
  };
  if (domain.length === 0 || !domain.every(([low, high]) => low < high))
    refuse("domain", domain, "[low, high] for each coordinate, with low below high");
  const isPositive = (x: number): boolean => x > 0 && x < Infinity;
  for (const key of ["width", "cut", "tail"] as const) {
    const value = problem[key];
    if (Array.isArray(value) && value.length !== domain.length)
      refuse(key, value, `one value, or one for each of the ${domain.length} coordinates`);
  }
  if (![problem.width ?? 1].flat().every(isPositive))
    refuse("width", problem.width, "positive numbers");
  if (!domain.every((_, j) => isPositive(extentOf(problem, j) ?? 1)))
    refuse("cut", problem.cut, "a cut inside the domain, and above 0 on the whole line");
  for (const { shape, scale = 1 } of domain.map((_, j) => tailOf(problem, j)))
    if (!(shape >= 0 && shape <= 10 && isPositive(scale)))
      refuse("tail", problem.tail, "a shape from 0 to 10 and a positive scale");
  for (const key of ["tailProbability", "densityShare", "guard"] as const) {
    const share = problem[key] ?? 0;
    if (!(share >= 0 && share < 1)) refuse(key, share, "a share from 0 to below 1");
  }
  if (importance && (importance.length !== outputs || !importance.every(isPositive)))
    refuse("importance", importance, `a positive number for each of the ${outputs} outputs`);
}

/** An undefined output steers no draws; the guard still covers its cell, so the run will meet it. */
export function* valuesAt(problem: GridProblem, points: Points): Pilot<Values> {
  const size = points[0].length;
  const [logDensity, ...out] = createColumns(1 + problem.outputs, size);
  for (let start = 0; start < size; start += BATCH_SIZE) {
    const part = (column: Float64Array): Float64Array => column.subarray(start, start + BATCH_SIZE);
    // Each attempt at a batch starts from zeros, since densities add to their column.
    yield* ask(part(logDensity).length, () =>
      problem.evaluate(points.map(part), part(logDensity).fill(0), out.map(part)),
    );
  }
  for (let i = 0; i < size; i++) {
    if (logDensity[i] < Infinity) continue;
    const point = points.map((column) => column[i]).join(", ");
    throw new InputError(
      `The log density is ${logDensity[i]} at (${point}). It must be a number or -Infinity.`,
    );
  }
  for (const column of out)
    for (let i = 0; i < size; i++) if (!Number.isFinite(column[i])) column[i] = 0;
  return { logDensity, out };
}
