import { learntSampler, type LearntProposal } from "@is/adaptive";
import type { Chart, Estimate } from "@is/core";
import { createModel, proposalCharts } from "@is/variables";
import type { Structure } from "./input.js";

/** The probability of each mode, the proposal against the target, and the failure region. */
export function structureCharts(
  structure: Structure,
  proposal: LearntProposal,
  byMode: readonly Estimate[],
): Chart[] {
  const system = createModel(structure.variables, structure.system);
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
    ...proposalCharts(system, ({ onNormals }) => learntSampler(proposal, onNormals)),
    ...(seen.length > 0 && byMode.length > 1 ? [modes] : []),
  ];
}
