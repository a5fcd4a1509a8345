import { createColumns, InputError, scratchColumns, sumOf, type Points } from "@is/math";
import { scalarRoots } from "../compile.js";
import { evaluationOrder, Graph, type Node } from "../graph.js";
import { pick } from "../pick.js";
import { createProgram } from "../program.js";
import type { Scope } from "../scope.js";
import type { Source } from "../source.js";
import { createSweep } from "./sweep.js";
import { createTrace, type Traced } from "./trace.js";

/** A table whose columns a formula may name. */
export interface Rows {
  readonly count: number;
  /** They take consecutive `columns`, as a scope's inputs do. */
  readonly inputs: Scope["inputs"];
  readonly columns: Points;
  /** What messages call a row, counted from 0. */
  place(row: number): string;
}

export interface CompiledRows {
  /** Sets each point's sum over the rows. */
  readonly total: (points: Points, out: Float64Array) => void;
  /** Fills one column of `out` for each row. */
  readonly each: (points: Points, out: Points) => void;
  /** Sets the value of every row at the point numbered `at`. */
  readonly atPoint: (points: Points, at: number, out: Float64Array) => void;
  /** One value, slowly, with the cause if it is not finite. */
  readonly trace: (point: readonly number[], row: number) => Traced;
  /** Rough nanoseconds a point, for all the rows. */
  readonly cost: number;
}

/** With this many rows a pass over them hides its overhead, and the table stays in cache. */
const MANY_ROWS = 256;

/** A formula of a point and a row, whose inputs are the point's columns and then the table's. */
export interface RowFormula {
  readonly source: Source;
  readonly graph: Graph;
  readonly root: Node;
  /** The columns of a point. */
  readonly dimension: number;
}

export function readRowFormula(source: Source, scope: Scope, rows: Rows): RowFormula {
  const dimension = scope.inputs.reduce((sum, { size = 1 }) => sum + size, 0);
  const graph = new Graph(dimension);
  const [root] = scalarRoots(
    graph,
    [source],
    { ...scope, inputs: [...scope.inputs, ...rows.inputs] },
    "Reduce it with sum(…) or dot(…), or pick an element, as in theta[group].",
  );
  return { source, graph, root, dimension };
}

/**
 * Compiles a formula of a point and a row. What depends on the row alone is computed once, and
 * what depends on the point alone once a point. The rest runs along rows or points, whichever is long.
 */
export const compileRows = (source: Source, scope: Scope, rows: Rows): CompiledRows =>
  compileRowFormula(readRowFormula(source, scope, rows), rows);

export function compileRowFormula(
  { source, root, dimension }: RowFormula,
  rows: Rows,
): CompiledRows {
  const order = evaluationOrder([root]);
  const mixed = order.filter((node) => node.byPoint && node.byRow);
  const parts = [...new Set([root, ...mixed.flatMap((node) => node.args)])];
  const pointNodes = parts.filter((node) => node.byPoint && !node.byRow);
  const rowNodes = parts.filter((node) => node.byRow && !node.byPoint);

  const table = [...createColumns(dimension, 0), ...rows.columns];
  const tabulate = (nodes: readonly Node[]): Points => {
    const values = createColumns(nodes.length, rows.count);
    createProgram(nodes).run(table, values);
    return values;
  };
  for (const { operation, args } of order)
    if (operation === pick) checkIndices(tabulate([args[0]])[0], args.length - 1, rows, source);
  const rowValues = tabulate(rowNodes);

  const pointProgram = createProgram(pointNodes);
  const pointScratch = scratchColumns(pointNodes.length);
  const pointValues = (points: Points): Points => {
    const values = pointScratch(points[0].length);
    pointProgram.run(points, values);
    return values;
  };
  const alongRows = createSweep(root, rowNodes, pointNodes);
  const alongPoints = createSweep(root, pointNodes, rowNodes);
  const ofRows = new Float64Array(rows.count);
  const ofPoints = scratchColumns(1);
  const trace = createTrace(root);

  return {
    cost: pointProgram.cost + rows.count * (alongRows.cost + 1),
    total(points, out) {
      const values = pointValues(points);
      if (rows.count >= Math.min(MANY_ROWS, out.length)) {
        for (let i = 0; i < out.length; i++) {
          alongRows.run(rowValues, values, i, ofRows);
          out[i] = sumOf(ofRows);
        }
        return;
      }
      const [terms] = ofPoints(out.length);
      out.fill(0);
      for (let row = 0; row < rows.count; row++) {
        alongPoints.run(values, rowValues, row, terms);
        for (let i = 0; i < out.length; i++) out[i] += terms[i];
      }
    },
    each(points, out) {
      const values = pointValues(points);
      for (let row = 0; row < rows.count; row++) alongPoints.run(values, rowValues, row, out[row]);
    },
    atPoint(points, at, out) {
      const point = points.map((column) => column.subarray(at, at + 1));
      alongRows.run(rowValues, pointValues(point), 0, out);
    },
    trace: (point, row) => trace([...point, ...rows.columns.map((column) => column[row])]),
  };
}

function checkIndices(indices: Float64Array, size: number, rows: Rows, { path }: Source): void {
  const row = indices.findIndex((k) => !(Number.isInteger(k) && k >= 1 && k <= size));
  if (row < 0) return;
  throw new InputError(
    `An index is ${indices[row]} in ${rows.place(row)}, but its vector has elements 1 to ${size}. ` +
      "Number the groups from 1, and give the vector a size that covers them.",
    path,
  );
}
