import { estimateOutput, warned, weightDiagnostics } from "@is/core";
import type { Estimate, OutputTable, Summary, Tally } from "@is/core";
import { warning } from "../warnings.js";
import { fuelCharts } from "./charts.js";
import { MONTHS } from "./input.js";
import { BY_MONTH, BY_STOCK, exceedance, nameAt, type FuelPlan } from "./winter.js";

const ORIGIN =
  "The model follows Hesterberg (1988), who omits most of its parameters. The defaults are " +
  "plausible stand-ins, so these figures are not the dissertation's.";

const UNSEEN_OUTAGES =
  "This cost includes an outage cost that is not well estimated. Take more samples, or raise sampling.level.";

export type FuelName =
  | "outageProbability"
  | `${"inventory" | "outage" | "total"}Cost`
  | `${"outage>" | "totalCost@"}${string}`
  | `${"oil" | "gas"}Inventory@${(typeof MONTHS)[number]}`;

/** A value, an error and a verdict for each quantity at each place. */
function columnsOf<Quantity extends string, Place>(
  quantities: readonly Quantity[],
  places: readonly Place[],
  estimate: (quantity: Quantity, place: Place) => Estimate,
): OutputTable {
  const columns: Record<string, number[] | string[]> = {};
  for (const quantity of quantities) {
    const found = places.map((place) => estimate(quantity, place));
    columns[quantity] = found.map(({ value }) => value ?? NaN);
    columns[`${quantity}StdError`] = found.map(({ stdError }) => stdError ?? NaN);
    columns[`${quantity}Verdict`] = found.map(({ verdict }) => verdict);
  }
  return columns;
}

export type FuelDetails = Pick<FuelPlan, "oil" | "curve" | "tilts"> & FuelPlan["sampling"];

export function summarise(plan: FuelPlan, tally: Tally): Summary & { details: FuelDetails } {
  const { oil, curve, thresholds, prices } = plan;
  const inMonth = (quantity: string, month: string) =>
    estimateOutput(tally, nameAt(quantity, month));
  const isOutageKnown = (stock: number) =>
    prices.outage === 0 || estimateOutput(tally, nameAt("outageCost", stock)).verdict === "ok";

  /** The inventory cost makes a total look healthy even when its outages have gone unseen. */
  function atStock(quantity: (typeof BY_STOCK)[number], stock: number): Estimate {
    const isDoubtful =
      (quantity === "totalCost" && !isOutageKnown(stock)) ||
      (quantity === "extraCost" && stock !== oil && !(isOutageKnown(stock) && isOutageKnown(oil)));
    const doubt = isDoubtful && warning("uncertain-outage-cost", "caution", UNSEEN_OUTAGES);
    return warned(estimateOutput(tally, nameAt(quantity, stock)), doubt);
  }

  const estimates: Record<string, Estimate> = {
    outageProbability: atStock("outageProbability", oil),
  };
  const addIncidental = (name: string, estimate: Estimate) => {
    estimates[name] = { ...estimate, incidental: true };
  };
  for (const name of thresholds.map(exceedance)) addIncidental(name, estimateOutput(tally, name));
  for (const cost of ["inventoryCost", "outageCost", "totalCost"] as const)
    estimates[cost] = atStock(cost, oil);
  for (const fuel of ["oilInventory", "gasInventory"])
    for (const month of MONTHS) addIncidental(nameAt(fuel, month), inMonth(fuel, month));
  for (const stock of curve) addIncidental(nameAt("totalCost", stock), atStock("totalCost", stock));

  return {
    method: "internal distributions in a defensive mixture, with weights by month",
    estimates,
    diagnostics: weightDiagnostics(tally),
    details: { oil, curve, ...plan.sampling, tilts: plan.tilts },
    notes: [ORIGIN, "totalCost@x is the cost of starting with x of oil, from the same winters."],
    charts: () => fuelCharts(plan, atStock),
    tables: {
      curve: () => ({ oil: curve, ...columnsOf(BY_STOCK, curve, atStock) }),
      months: () => ({ month: [...MONTHS], ...columnsOf(BY_MONTH, MONTHS, inMonth) }),
    },
  };
}
