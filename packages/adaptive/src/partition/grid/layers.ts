import { InputError, type Pilot, type Points } from "@is/core";
import { largest } from "@is/math";
import { cellsAcross } from "../equal-cells.js";
import { axisOver, cellAt, cellCount, forEachLine, gridSize, tailSize, type Axis } from "./axis.js";
import {
  extentOf,
  MAX_CELLS,
  perAxis,
  refuseLarge,
  tailOf,
  valuesAt,
  type GridProblem,
  type Values,
} from "./problem.js";

/** The cells of a grid, with the density's mass in each in place of its height. */
export interface Survey extends Values {
  readonly axes: readonly Axis[];
  readonly evaluations: number;
}

interface Layer extends Values {
  readonly points: Points;
}

/** Equal cells from the finite end, or either way from 0. Counting them makes none. */
function ruler(problem: GridProblem, j: number, layers: number, allowed: number) {
  const [low, high] = problem.domain[j];
  const [extent, sides] = [extentOf(problem, j), low > -Infinity || high < Infinity ? 1 : 2];
  const affordable = Math.max(1, Math.floor(allowed ** (1 / problem.domain.length) / sides) - 2);
  const width = perAxis(problem.width, j) ?? extent! / affordable;
  const steps = extent === undefined ? layers : cellsAcross(extent, width);
  const count = sides * steps;
  const edge = (k: number): number => {
    if (low > -Infinity) return k === count && high < Infinity ? high : low + k * width;
    return (high < Infinity ? high : 0) + (k - steps) * width;
  };
  return { count, edge, grows: extent === undefined };
}

/** The midpoints of the cells that `inner` lacks, and the tail volume that each lends its height to. */
function shell(axes: readonly Axis[], inner: readonly Axis[] | undefined, size: number) {
  const points = axes.map(() => new Float64Array(size));
  const lent = new Float64Array(size);
  const point = new Float64Array(axes.length);
  let filled = 0;
  function visit(j: number, isNew: boolean, stretch: number): void {
    if (j === axes.length) {
      for (let c = 0; c < j; c++) points[c][filled] = point[c];
      lent[filled++] = stretch - 1;
      return;
    }
    const { edges, lower, upper } = axes[j];
    const old = inner?.[j].edges;
    for (let k = 1; k < edges.length; k++) {
      point[j] = (edges[k - 1] + edges[k]) / 2;
      const isOutside = isNew || !old || point[j] < old[0] || point[j] > old[old.length - 1];
      if (!isOutside && j === axes.length - 1) continue;
      // Table 3.9 multiplies by σ/Δ in every coordinate; equation 3.9 does so only in the tails.
      const below = k === 1 && lower ? tailSize(lower) : 0;
      const above = k === edges.length - 1 && upper ? tailSize(upper) : 0;
      visit(j + 1, isOutside, stretch * (1 + (below + above) / (edges[k] - edges[k - 1])));
    }
  }
  visit(0, false, 1);
  return { points, lent };
}

/** Takes each new layer, and gives the greatest share of any integrand that the tails then hold. */
function tailWatcher({ normalized = true, densityShare = 0, outputs }: GridProblem) {
  const inside = new Float64Array(outputs + (normalized && densityShare === 0 ? 0 : 1));
  let peak = -Number.MAX_VALUE;
  return ({ logDensity, out }: Values, lent: Float64Array): number => {
    const before = peak;
    peak = Math.max(peak, largest(logDensity));
    const base = logDensity.map((log) => Math.exp(log - peak));
    let worst = 0;
    for (const k of inside.keys()) {
      let [sum, tail] = [inside[k] * Math.exp(before - peak), 0];
      for (let i = 0; i < base.length; i++) {
        const height = k < outputs ? base[i] * Math.abs(out[k][i]) : base[i];
        sum += height;
        tail += height * lent[i];
      }
      inside[k] = sum;
      worst = Math.max(worst, sum > 0 ? tail / (sum + tail) : 1);
    }
    return worst;
  };
}

/** Lays the layers out on the grid. A tail cell takes the height of the cell beside it. */
function assemble(axes: readonly Axis[], layers: readonly Layer[]): Values {
  const columns = [layers[0].logDensity, ...layers[0].out].map(
    () => new Float64Array(gridSize(axes)),
  );
  const counts = axes.map(cellCount);
  for (const { points, logDensity, out } of layers) {
    const values = [logDensity, ...out];
    for (let i = 0; i < logDensity.length; i++) {
      let cell = 0;
      for (let j = 0; j < axes.length; j++) cell = cell * counts[j] + cellAt(axes[j], points[j][i]);
      for (let k = 0; k < values.length; k++) columns[k][cell] = values[k][i];
    }
  }
  const [logDensity, ...out] = columns;
  axes.forEach(({ edges, lower, upper }, j) => {
    const logSizes = [
      ...(lower ? [tailSize(lower)] : []),
      ...edges.slice(1).map((edge, k) => edge - edges[k]),
      ...(upper ? [tailSize(upper)] : []),
    ].map(Math.log);
    forEachLine(axes, j, (first, stride, count) => {
      const last = first + (count - 1) * stride;
      for (const column of columns) {
        if (lower) column[first] = column[first + stride];
        if (upper) column[last] = column[last - stride];
      }
      for (let k = 0; k < count; k++) logDensity[first + k * stride] += logSizes[k];
    });
  });
  return { logDensity, out };
}

/** Steps 1 to 4 of Tanadkithirun's table 3.9: layers of equal cells, until the tails hold little. */
export function* surveyLayers(problem: GridProblem): Pilot<Survey> {
  const { domain, maxEvaluations = MAX_CELLS, tailProbability = 0.05 } = problem;
  const tailShare = tailWatcher(problem);
  const layers: Layer[] = [];
  let inner: Axis[] | undefined;
  let evaluations = 0;
  for (;;) {
    const rulers = domain.map((_, j) =>
      ruler(problem, j, layers.length + 1, Math.min(maxEvaluations, 100_000)),
    );
    const cells = rulers.reduce((product, { count }) => product * count, 1);
    refuseLarge(cells, maxEvaluations, domain.length);
    const axes = rulers.map(({ count, edge }, j) => {
      const edges = Array.from({ length: count + 1 }, (_, k) => edge(k));
      if (edges.some((x, k) => k > 0 && !(x > edges[k - 1])))
        throw new InputError("The cells are lost in rounding. Give a greater width.", ["width"]);
      return axisOver(domain[j], edges, tailOf(problem, j));
    });
    refuseLarge(gridSize(axes), MAX_CELLS, domain.length);
    const { points, lent } = shell(axes, inner, cells - evaluations);
    const values = yield* valuesAt(problem, points);
    layers.push({ points, ...values });
    [inner, evaluations] = [axes, cells];
    if (!rulers.some(({ grows }) => grows) || tailShare(values, lent) < tailProbability)
      return { axes, evaluations, ...assemble(axes, layers) };
  }
}
