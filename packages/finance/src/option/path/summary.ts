import { estimateFrom, estimateOutput, type Estimate, type Summary, type Tally } from "@is/core";
import type { Quantity } from "./contract.js";
import { geometricClosedForm } from "./geometric.js";
import { neverPays, type PathPlan } from "./plan.js";

export type PathDetails = Record<"fixings" | "drifts" | "slices", number>;

export function summarisePath(plan: PathPlan, tally: Tally): Summary & { details: PathDetails } {
  const { contract, quantities, drift, slices } = plan;
  const exact = contract.kind === "geometric" ? geometricClosedForm(contract) : null;
  const estimateOf = (name: Quantity): Estimate =>
    neverPays(plan)
      ? estimateFrom({ value: 0, stdError: 0 })
      : {
          ...estimateOutput(tally, name),
          ...(exact && { reference: { label: "closed form", value: exact[name] } }),
        };
  return {
    method: "stratified drift",
    estimates: Object.fromEntries(quantities.map((name) => [name, estimateOf(name)])),
    diagnostics: { ess: null, paretoK: null, meanWeight: null },
    details: {
      fixings: contract.fixings,
      drifts: "bends" in drift ? drift.bends.length : 1,
      slices,
    },
    ...(neverPays(plan) && {
      notes: ["The value is exactly 0: the barrier rules out every path that ends in the money."],
    }),
  };
}
