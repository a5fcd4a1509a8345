import type { Chart, Estimate } from "@is/core";
import { curveOfEstimates } from "@is/core/summaries";
import type { FuelPlan } from "./winter.js";

const COSTS = [
  ["totalCost", "total"],
  ["inventoryCost", "inventory"],
  ["outageCost", "outages"],
] as const;

/** The expected cost of a winter, and its two parts, against the starting stock of oil. */
export function fuelCharts(
  { oil, curve }: FuelPlan,
  atStock: (cost: (typeof COSTS)[number][0], stock: number) => Estimate,
): Chart[] {
  const costs = COSTS.map(([cost, label]) => {
    const estimates = curve.map((stock) => atStock(cost, stock));
    return { ...curveOfEstimates(curve, estimates), label };
  });
  return [
    {
      title: "Cost against starting stock",
      caption: "More oil costs more to hold, and prevents outages. The bands are 95% intervals.",
      x: { label: "starting stock of oil" },
      y: { label: "expected cost" },
      layers: [...costs, { kind: "rule", label: "this stock", axis: "x", at: oil }],
    },
  ];
}
