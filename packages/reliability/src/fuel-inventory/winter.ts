import { simulatorSampler, type InternalSpec, type UniformSource } from "@is/adaptive";
import { normalQuantile, type Output, type Sampler } from "@is/core";
import { DRIVERS, driversOf } from "./drivers.js";
import { MONTHS, type FuelModel } from "./input.js";

export interface FuelPlan extends FuelModel {
  /** Starting oil inventories, ascending and distinct, with `oil` among them. */
  readonly curve: number[];
  readonly tilts: InternalSpec[];
}

export const BY_MONTH = ["oilInventory", "gasInventory", "degreeDays", ...DRIVERS] as const;
export const BY_STOCK = [
  "outageProbability",
  "inventoryCost",
  "outageCost",
  "totalCost",
  "extraCost",
] as const;

export const nameAt = (quantity: string, place: string | number): string => `${quantity}@${place}`;
export const exceedance = (threshold: number): string => `outage>${threshold}`;

const LAST = MONTHS.length - 1;
const ZERO = [0, 0] as const;
const EVENT = [0, 1] as const;

/** In the order that `winterSampler` fills them. The last month has the whole run's weight. */
function outputsOf({ oil, gas, prices, curve, thresholds }: FuelPlan): Output[] {
  // What is 0 by construction says so, or it would pass for an event that was never hit.
  const isEmpty = (quantity: string) =>
    (quantity === "oilInventory" && oil === 0) ||
    (quantity === "gasInventory" && gas.capacity === 0);
  const isFree = (quantity: string, stock: number) =>
    (quantity === "inventoryCost" && stock * prices.inventory === 0) ||
    (quantity === "outageCost" && prices.outage === 0) ||
    (quantity === "extraCost" && stock === oil);
  return [
    ...MONTHS.flatMap((month, m) =>
      BY_MONTH.map((quantity) => ({
        name: nameAt(quantity, month),
        weight: m < LAST ? m + 1 : 0,
        ...(isEmpty(quantity) && { range: ZERO }),
      })),
    ),
    ...thresholds.map((threshold) => ({ name: exceedance(threshold), range: EVENT })),
    ...curve.flatMap((stock) =>
      BY_STOCK.map((quantity) => ({
        name: nameAt(quantity, stock),
        ...(quantity === "outageProbability" && { range: EVENT }),
        ...(isFree(quantity, stock) && { range: ZERO }),
      })),
    ),
  ];
}

/**
 * One winter a draw, by the six steps of Hesterberg 4.2.1.1. Oil is the last resort, so the need
 * for it does not depend on the stock, and one winter prices every point of the curve.
 */
export function winterSampler(plan: FuelPlan): Sampler {
  const { oil, gas, temperature, prices, curve, thresholds } = plan;
  const drivers = driversOf(plan);
  const scores = new Float64Array(drivers.length);
  const values = new Float64Array(drivers.length);
  /** The oil needed from the start of the winter to the end of each month. */
  const needed = new Float64Array(MONTHS.length);

  function drawMonth(month: number, source: UniformSource): void {
    for (let k = 0; k < drivers.length; k++) {
      const { correlation: rho, valueAt } = drivers[k];
      const fresh = normalQuantile(source.uniform());
      scores[k] = month === 0 ? fresh : rho * scores[k] + Math.sqrt(1 - rho * rho) * fresh;
      values[k] = valueAt(month, scores[k]);
    }
    if (month < LAST) source.fixWeight(month + 1);
  }

  const outageOf = (stock: number): number => Math.max(0, needed[LAST] - stock);
  function inventoryCostOf(stock: number): number {
    let held = 0;
    for (let m = 0; m <= LAST; m++) held += Math.max(0, stock - needed[m]);
    return (prices.inventory * held) / MONTHS.length;
  }

  function simulate(source: UniformSource, out: Float64Array): void {
    let stored = gas.initial;
    let need = 0;
    let next = 0;
    for (let m = 0; m <= LAST; m++) {
      drawMonth(m, source);
      const degreeDays = temperature.days[m] * Math.max(0, temperature.base - values[2]);
      const gasDemand = values[0] + plan.gasDemand.perDegreeDay * degreeDays;
      const electricDemand = values[1] + plan.electricDemand.perDegreeDay * degreeDays;
      const fossil = Math.max(0, electricDemand - values[3] - values[4] - plan.otherSupply[m]);
      const surplus = gas.purchases[m] - gasDemand - fossil;
      if (surplus >= 0) {
        stored = Math.min(gas.capacity, stored + Math.min(surplus, gas.maxInjection[m]));
      } else {
        const withdrawn = Math.min(-surplus, stored, gas.maxWithdrawal[m]);
        stored -= withdrawn;
        need += -surplus - withdrawn;
      }
      needed[m] = need;
      out[next++] = Math.max(0, oil - need);
      out[next++] = stored;
      out[next++] = degreeDays;
      for (const value of values) out[next++] = value;
    }
    for (const threshold of thresholds) out[next++] = Number(outageOf(oil) > threshold);
    const chosenCost = inventoryCostOf(oil) + prices.outage * outageOf(oil);
    for (const stock of curve) {
      const inventoryCost = inventoryCostOf(stock);
      const outageCost = prices.outage * outageOf(stock);
      out[next++] = Number(need > stock);
      out[next++] = inventoryCost;
      out[next++] = outageCost;
      out[next++] = inventoryCost + outageCost;
      out[next++] = inventoryCost + outageCost - chosenCost;
    }
  }

  return simulatorSampler({
    inputs: plan.tilts,
    defensive: plan.sampling.defensive,
    outputs: outputsOf(plan),
    simulate,
    cost: 8000,
  });
}
