import { learntSampler } from "@is/adaptive";
import { scratchColumns, type Chart, type Estimate } from "@is/core";
import { createModel, proposalCharts, type Model } from "@is/variables";
import { buildStructure, type Structure } from "./input.js";
import type { StructurePlan } from "./sampling.js";

/** The event that any mode fails. */
function systemOf({ variables, modes, codeCost }: Structure): Model {
  const evaluators = modes.map(({ model }) => model.evaluator);
  const scratch = scratchColumns(1);
  return createModel(variables, {
    ...evaluators[0],
    codeCost,
    cost: evaluators.reduce((sum, { cost }) => sum + cost, 0),
    evaluate(points, [system]) {
      const [failed] = scratch(system.length);
      system.fill(0);
      for (const mode of evaluators) {
        mode.evaluate(points, [failed]);
        for (let i = 0; i < failed.length; i++) if (failed[i] === 1) system[i] = 1;
      }
    },
  });
}

/** The probability of each mode, the proposal against the target, and the failure region. */
export function structureCharts(
  { input, proposal }: StructurePlan,
  byMode: readonly Estimate[],
): Chart[] {
  const structure = buildStructure(input);
  const seen = structure.modes
    .map(({ name }, k) => ({ name, value: byMode[k].value ?? 0 }))
    .filter(({ value }) => value > 0)
    .toSorted((a, b) => b.value - a.value);
  const modes: Chart = {
    title: "Probability of each failure mode",
    caption: "Modes can occur together, so their sum may exceed the probability of failure.",
    x: { label: "probability" },
    y: { label: "mode" },
    layers: [
      { kind: "bars", names: seen.map(({ name }) => name), values: seen.map(({ value }) => value) },
    ],
  };
  return [
    ...proposalCharts(systemOf(structure), ({ onNormals }) => learntSampler(proposal, onNormals)),
    ...(seen.length > 0 && byMode.length > 1 ? [modes] : []),
  ];
}
