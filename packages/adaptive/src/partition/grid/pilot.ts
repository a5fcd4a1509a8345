import type { Pilot } from "@is/core";
import { createColumns, normalCdf, normalQuantile, type Points, type Rng } from "@is/math";
import { tempered } from "../../cross-entropy/weights.js";
import {
  axisOver,
  cellCount,
  forEachLine,
  gridSize,
  logDensityIn,
  pointIn,
  type Axis,
  type Interval,
} from "./axis.js";
import type { Survey } from "./layers.js";
import { aimedLogMasses } from "./masses.js";
import {
  MAX_CELLS,
  refuseLarge,
  tailOf,
  valuesAt,
  type GridProblem,
  type Values,
} from "./problem.js";

const ROUNDS = 8;
/** The last rounds, whose draws together place the final edges. */
const POOLED = 3;
/** The share of the budget for the grid's own cells. */
const GRID_SHARE = 0.55;
const CELLS = { least: 5, pilot: 16, most: 300, perMargin: 8, margin: 10 };
const ROUND_SIZE = { least: 20, most: 4000 };
/** Weights are flattened until this share of the draws that have any is effective. */
const EFFECTIVE = 0.04;
/** The share of each round's axes that stays where the last round looked. */
const MEMORY = 0.01;

const SMOOTHING_PASSES = 3;

/** Half-decades from 0.001 to 10,000. */
const SCALES = Array.from({ length: 15 }, (_, k) => 10 ** (k / 2 - 3));

function firstEdges([low, high]: Interval, start: Interval | undefined): number[] {
  const [from, to] = start ? [Math.max(low, start[0]), Math.min(high, start[1])] : [low, high];
  if (to > from && to - from < Infinity)
    return Array.from({ length: 13 }, (_, k) => (k === 12 ? to : from + ((to - from) * k) / 12));
  const origins = [low, high, 0].filter((x) => Number.isFinite(x) && x >= low && x <= high);
  const around = (x: number): number[] =>
    SCALES.flatMap((scale) => [-1, 1].map((sign) => x + sign * scale * (1 + 1e-9 * Math.abs(x))));
  const edges = origins.flatMap(around).filter((x) => x > low && x < high);
  return [...new Set(edges)].sort((a, b) => a - b);
}

/** The distinct weighted quantiles at rising levels. */
function quantiles(x: Float64Array, weights: Float64Array, levels: readonly number[]): number[] {
  const order = [...x.keys()].filter((i) => weights[i] > 0).sort((a, b) => x[a] - x[b]);
  let [rank, below] = [0, weights[order[0]] / 2];
  const found = levels.map((level) => {
    for (; rank + 1 < order.length; rank++) {
      const [left, right] = [order[rank], order[rank + 1]];
      const step = (weights[left] + weights[right]) / 2;
      if (below + step > level)
        return x[left] + Math.max(0, (level - below) / step) * (x[right] - x[left]);
      below += step;
    }
    return x[order[rank]];
  });
  return found.filter((edge, k) => k === 0 || edge > found[k - 1]);
}

/** The levels of a normal's equally spaced edges, so that cells stay narrow towards the tails. */
function levelsFor(cells: number): number[] {
  const reach = -normalQuantile(Math.max(cells ** -1.5, 0.005));
  return Array.from({ length: cells - 1 }, (_, k) =>
    normalCdf(reach * ((2 * k) / (cells - 2) - 1)),
  );
}

/** Evens out the widths of neighbouring cells, which the quantiles of a few draws leave ragged. */
function smoothed(edges: readonly number[]): number[] {
  let even = [...edges];
  for (let pass = 0; pass < SMOOTHING_PASSES; pass++)
    even = even.map((x, k, all) =>
      k > 0 && k < all.length - 1 ? (all[k - 1] + 2 * x + all[k + 1]) / 4 : x,
    );
  return even;
}

/** Adds cells of doubling width at each end, as the mass runs a little past the outermost draws. */
function withMargins(edges: readonly number[], count: number, [low, high]: Interval): number[] {
  const [first, last] = [edges[0], edges[edges.length - 1]];
  const steps = Array.from({ length: count }, (_, k) => (last - first) * 2 ** (k - count - 1));
  const below = steps.map((step) => first - step).reverse();
  const all = [...below, ...edges, ...steps.map((step) => last + step)];
  return [...new Set(all)].filter((x) => x >= low && x <= high);
}

function fitted(
  problem: GridProblem,
  draws: { points: Points; weights: Float64Array },
  cells: number,
): Axis[] {
  // A coarse axis has no cells to spare.
  const margin =
    cells >= CELLS.pilot ? Math.min(CELLS.margin, Math.floor(cells / CELLS.perMargin)) : 0;
  return problem.domain.map((interval, j) => {
    const found = quantiles(draws.points[j], draws.weights, levelsFor(cells - 2 * margin));
    const edges = found.length > 1 ? smoothed(found) : firstEdges(interval, problem.start);
    const { shape, scale = (edges[edges.length - 1] - edges[0]) / Math.min(cells - 2, 8) } = tailOf(
      problem,
      j,
    );
    return axisOver(interval, withMargins(edges, margin, interval), { shape, scale });
  });
}

/** Draws each coordinate from its own axis, with equally likely cells, and weights the draws. */
function* explore(
  rng: Rng,
  problem: GridProblem,
  axes: readonly Axis[],
  size: number,
): Pilot<Float64Array[]> {
  const points = createColumns(axes.length, size);
  const logProposal = new Float64Array(size);
  axes.forEach((axis, j) => {
    const count = cellCount(axis);
    for (let i = 0; i < size; i++) {
      const cell = Math.floor(rng.uniform() * count);
      points[j][i] = pointIn(axis, cell, rng.uniform());
      logProposal[i] += logDensityIn(axis, cell, points[j][i]) - Math.log(count);
    }
  });
  const { logDensity, out } = yield* valuesAt(problem, points);
  return [logDensity.map((log, i) => log - logProposal[i]), ...out, ...points];
}

/** Evaluates the median of every cell, tails included. */
function* surveyCells(problem: GridProblem, axes: readonly Axis[]): Pilot<Values> {
  const [logSizes, ...points] = createColumns(1 + axes.length, gridSize(axes));
  axes.forEach((axis, j) => {
    const nodes = Array.from({ length: cellCount(axis) }, (_, k) => pointIn(axis, k, 0.5));
    const logHeights = nodes.map((x, k) => logDensityIn(axis, k, x));
    forEachLine(axes, j, (first, stride, count) => {
      for (let k = 0; k < count; k++) {
        points[j][first + k * stride] = nodes[k];
        logSizes[first + k * stride] -= logHeights[k];
      }
    });
  });
  const { logDensity, out } = yield* valuesAt(problem, points);
  return { logDensity: logDensity.map((log, i) => log + logSizes[i]), out };
}

/** Places each axis's edges at quantiles of the best proposal's marginal, found by a pilot run. */
export function* surveyChosen(rng: Rng, problem: GridProblem): Pilot<Survey> {
  const { domain, outputs, maxEvaluations = 100_000 } = problem;
  const allowed = Math.min(GRID_SHARE * maxEvaluations, MAX_CELLS);
  refuseLarge(CELLS.least ** domain.length, allowed, domain.length);
  const cells = Math.min(CELLS.most, Math.floor(allowed ** (1 / domain.length) + 1e-9));
  const size = Math.min(ROUND_SIZE.most, Math.floor((maxEvaluations - allowed) / ROUNDS));
  const rounds = size < ROUND_SIZE.least ? 1 : ROUNDS;
  const drawn = Math.min(ROUND_SIZE.most, Math.floor((maxEvaluations - allowed) / rounds));

  let axes = domain.map((interval, j) =>
    axisOver(interval, firstEdges(interval, problem.start), tailOf(problem, j)),
  );
  const history: Float64Array[][] = [];
  for (let round = 1; round <= rounds; round++) {
    history.push(yield* explore(rng, problem, axes, drawn));
    const isLast = round === rounds;
    const pool = history.slice(isLast ? -POOLED : -1);
    const [logDensity, ...rest] = pool[0].map((_, c) =>
      Float64Array.from(pool.flatMap((columns) => [...columns[c]])),
    );
    const aimed = aimedLogMasses(problem, { logDensity, out: rest.slice(0, outputs) });
    if (!aimed && !isLast) continue;
    // Few hits say little, so they move the axes little.
    const hits = aimed?.filter(Number.isFinite).length ?? 0;
    const memory = Math.max(isLast ? 0 : MEMORY, hits < 20 ? 1 / (1 + hits) : 0);
    const weights = (
      aimed ? tempered(aimed, EFFECTIVE * hits, 0.7).weights : logDensity.map(() => 0)
    ).map((weight) => (1 - memory) * weight + memory / logDensity.length);
    axes = fitted(problem, { points: rest.slice(outputs), weights }, isLast ? cells : CELLS.pilot);
  }
  refuseLarge(gridSize(axes), allowed + 1, domain.length);
  return {
    axes,
    evaluations: rounds * drawn + gridSize(axes),
    ...(yield* surveyCells(problem, axes)),
  };
}
