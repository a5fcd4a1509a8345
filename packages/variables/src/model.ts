import { scratchColumns, type Points } from "@is/core";
import { buildEvaluator, type Evaluator, type Margins, type Question } from "./evaluator.js";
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

/** The same model as a function of other coordinates, from which `toPoints` gives its inputs. */
export function onCoordinates(
  evaluator: Evaluator,
  toPoints: (given: Points) => Points,
): Evaluator {
  const { event, side } = evaluator;
  const lifted = (inner: Margins): Margins => ({
    branches: inner.branches,
    margins: (given, out) => inner.margins(toPoints(given), out),
  });
  return {
    ...evaluator,
    evaluate: (given, out) => evaluator.evaluate(toPoints(given), out),
    event: event && lifted(event),
    side: side && ((output, sign) => lifted(side(output, sign))),
  };
}

export function createModel(variables: Variables, evaluator: Evaluator): Model {
  const { joint, marginals } = variables;
  const scratch = scratchColumns(joint.dimension);
  const cost = marginals.reduce((sum, { family }) => sum + transformCost(family), evaluator.cost);
  const onNormals = onCoordinates(evaluator, (normals) => {
    const points = scratch(normals[0].length);
    joint.fromNormals(normals, points);
    return points;
  });
  return { variables, evaluator, onNormals: { ...onNormals, cost } };
}

export function buildModel(spec: ModelSpec): Model {
  const variables = buildVariables(spec);
  return createModel(variables, buildEvaluator(spec, variables.scope));
}
