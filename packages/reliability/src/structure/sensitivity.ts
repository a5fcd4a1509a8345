import { InputError, type Distribution } from "@is/core";
import { scoreFunction, type Score } from "@is/core/targets";
import { buildDistribution, type Variables, type VariableSpec } from "@is/variables";
import type { StructureInput } from "./input.js";

const MAX_PARAMETERS = 60;
const NOT_PARAMETERS = new Set(["size", "lower", "upper"]);

export interface Sensitivities {
  readonly scores: { readonly name: string; readonly score: Score }[];
  /** Parameters with no score, as they move the support or are whole numbers, or past the limit. */
  readonly omitted: string[];
}

function scoreOf(
  variables: Variables,
  name: string,
  spec: VariableSpec,
  parameter: string,
  value: number,
): Score {
  const columns = variables.columnsOf(name, ["variables", name]);
  const family = (moved: number): Distribution =>
    buildDistribution({ ...spec, [parameter]: moved });
  const { linked } = variables.correlations();
  if (columns.length === 1 && !linked.includes(columns[0])) {
    const score = scoreFunction({ value, family });
    return (points, out) => score([points[columns[0]]], out);
  }
  return scoreFunction({
    value,
    family,
    joint: (moved) =>
      variables.join(variables.marginals.map((own, j) => (columns.includes(j) ? moved : own))),
  });
}

/** The score of every parameter that the file gives. */
export function sensitivitiesOf(input: StructureInput, variables: Variables): Sensitivities {
  const { scores, omitted }: Sensitivities = { scores: [], omitted: [] };
  for (const [variable, spec] of Object.entries(input.variables))
    for (const [parameter, value] of Object.entries(spec)) {
      if (typeof value !== "number" || NOT_PARAMETERS.has(parameter)) continue;
      const name = `${variable}.${parameter}`;
      try {
        if (scores.length === MAX_PARAMETERS) omitted.push(name);
        else scores.push({ name, score: scoreOf(variables, variable, spec, parameter, value) });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        omitted.push(name);
      }
    }
  return { scores, omitted };
}
