import { listedValues, type LogicEvent } from "@is/adaptive";
import { readCircuit } from "@is/formula";
import type { Model } from "@is/variables";

/** The model's event as logic, if it is a formula that reads so and its inputs are independent. */
export function logicEventOf(
  { variables, evaluator }: Model,
  marginals = variables.marginals,
): LogicEvent | undefined {
  const { event, formulas, paths } = evaluator;
  if (!event || !formulas || variables.correlations().linked.length > 0) return undefined;
  const domains = marginals.map((marginal) => ({
    support: marginal.support,
    discrete: marginal.discrete,
    values: listedValues(marginal),
  }));
  const read = (keepsSums: boolean) =>
    readCircuit({ text: formulas[0], path: paths[0] }, variables.scope, domains, keepsSums);
  const circuit = read(true);
  return circuit && { marginals, circuit, withoutSums: () => read(false) };
}

/** Whether there is anything to combine: not so for a lone threshold on a continuous input. */
export function hasLogic({ circuit: { gates }, marginals }: LogicEvent): boolean {
  const atoms = gates.filter((gate) => gate.kind === "above" || gate.kind === "sum");
  if (atoms.length === 0) return marginals.length > 1 || marginals[0].discrete;
  return atoms.length > 1 || atoms[0].kind === "sum" || marginals[atoms[0].column].discrete;
}
