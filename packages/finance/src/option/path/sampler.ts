import type { Sampler } from "@is/core";
import { withinSlice } from "../../slices.js";
import { asianModel } from "./asian.js";
import { barrierModel } from "./barrier.js";
import { neverPays, type PathPlan } from "./plan.js";

/** The share of paths with no drift, which bounds every weight by its inverse. */
const DEFENSIVE = 0.05;

/** The log of the target's density over the defensive mixture's. */
function logWeightOf(logRatio: number): number {
  return logRatio > 0
    ? -logRatio - Math.log(1 - DEFENSIVE + DEFENSIVE * Math.exp(-logRatio))
    : -Math.log(DEFENSIVE + (1 - DEFENSIVE) * Math.exp(logRatio));
}

export function pathSampler(plan: PathPlan): Sampler {
  const { contract, quantities, drift, slices } = plan;
  const model =
    "bends" in drift
      ? barrierModel(contract, drift.bends)
      : asianModel(contract, drift.direction, drift.distance);
  const canPay = !neverPays(plan);
  const discount = Math.exp(contract.logDiscount);
  const normals = new Float64Array(contract.fixings);
  const terms = { price: 0, delta: 0, gamma: 0, vega: 0 };
  return {
    outputs: quantities.map((name) =>
      name === "price" ? { name, range: [0, Infinity] } : { name },
    ),
    // Paths that do not pay are never weighed.
    normalization: "partial",
    strata: [...Array.from({ length: slices }, () => (1 - DEFENSIVE) / slices), DEFENSIVE],
    maxWeight: 1 / DEFENSIVE,
    cost: 300 + 25 * contract.fixings,
    sample(rng, { size, stratum, logWeights: [logWeights], outputs }) {
      logWeights.fill(-Infinity);
      for (const column of outputs) column.fill(0);
      if (!canPay) return;
      for (let i = 0; i < size; i++) {
        rng.fillNormal(normals);
        if (stratum < slices)
          model.shift(rng, normals, withinSlice(stratum, slices, rng.uniform()));
        if (!model.evaluate(normals, terms)) continue;
        logWeights[i] = logWeightOf(model.logRatio());
        for (let j = 0; j < outputs.length; j++) outputs[j][i] = discount * terms[quantities[j]];
      }
    },
  };
}
