import { normalCdf } from "@is/core";
import type { Contract, Quantity } from "./contract.js";

/** A geometric average is lognormal, so Black's formula prices it (Kemna and Vorst, 1990). */
export function geometricClosedForm(contract: Contract): Record<Quantity, number> {
  const { fixings: n, trend, step, spot, sign, volatility, logStrike, logDiscount } = contract;
  const mean = (trend * (n + 1)) / 2;
  const sd = step * Math.sqrt(((n + 1) * (2 * n + 1)) / (6 * n));
  const forward = Math.exp(logDiscount + mean + sd ** 2 / 2);
  const d = (mean - logStrike) / sd + sd;
  const delta = sign * forward * normalCdf(sign * d);
  const density = (forward * Math.exp(-(d ** 2) / 2)) / Math.sqrt(2 * Math.PI);
  return {
    price: spot * (delta - sign * Math.exp(logDiscount + logStrike) * normalCdf(sign * (d - sd))),
    delta,
    gamma: density / (spot * sd),
    vega: (spot * (density * sd + delta * (sd ** 2 - (step ** 2 * (n + 1)) / 2))) / volatility,
  };
}
