import { scratchColumns, type Points } from "@is/core";
import {
  buildEvaluator,
  type Causes,
  type Evaluator,
  type Margins,
  type Question,
} from "./evaluator.js";
import { buildVariables, type Variables, type VariablesSpec } from "./variables.js";

/** A model as plain data. */
export type ModelSpec = VariablesSpec & Question;

/** Random inputs, and what is computed from them. */
export interface Model {
  readonly variables: Variables;
  /** Takes the variables' own values. */
  readonly evaluator: Evaluator;
  /** The same model as a function of independent standard normals. */
  readonly onNormals: Evaluator;
}

/** Rough nanoseconds to turn one standard normal into a variable. */
const transformCost = (family: string): number => (family === "normal" ? 1 : 40);

/**
 * The same model as a function of other coordinates, from which `toPoints` gives its inputs.
 * `behind` gives the coordinates that some inputs depend on.
 */
export function onCoordinates(
  evaluator: Evaluator,
  toPoints: (given: Points) => Points,
  behind?: (columns: readonly number[]) => readonly number[],
): Evaluator {
  const { event, side, causes } = evaluator;
  const lifted = (inner: Margins): Margins => ({
    branches: inner.branches,
    margins: (given, out) => inner.margins(toPoints(given), out),
    columnsOf(branch) {
      const columns = inner.columnsOf?.(branch);
      return columns && behind?.(columns);
    },
  });
  const liftedCauses = (inner: Causes): Causes => ({
    regimes: inner.regimes,
    inRegimes: (given, out) => inner.inRegimes(toPoints(given), out),
    union: (regimes, beyond) => lifted(inner.union(regimes, beyond)),
  });
  return {
    ...evaluator,
    evaluate: (given, out) => evaluator.evaluate(toPoints(given), out),
    event: event && lifted(event),
    side: side && ((output, sign) => lifted(side(output, sign))),
    causes: causes && ((output) => liftedCauses(causes(output))),
  };
}

export function createModel(variables: Variables, evaluator: Evaluator): Model {
  const { joint, marginals } = variables;
  const scratch = scratchColumns(joint.dimension);
  const cost = marginals.reduce((sum, { family }) => sum + transformCost(family), evaluator.cost);
  function toPoints(normals: Points): Points {
    const points = scratch(normals[0].length);
    joint.fromNormals(normals, points);
    return points;
  }
  const linked = new Set(variables.correlations().linked);
  const behind = (columns: readonly number[]): readonly number[] =>
    columns.some((j) => linked.has(j)) ? [...new Set([...columns, ...linked])] : columns;
  const onNormals = onCoordinates(evaluator, toPoints, behind);
  return { variables, evaluator, onNormals: { ...onNormals, cost } };
}

export function buildModel(spec: ModelSpec): Model {
  const variables = buildVariables(spec);
  return createModel(variables, buildEvaluator(spec, variables.scope));
}
