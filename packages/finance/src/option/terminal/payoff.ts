import { InputError, scratchColumns, type Points } from "@is/core";
import { compileFormulas } from "@is/formula";
import { scaled } from "@is/math";
import { logReturn, normalAt, operators, scoreOf, type Market } from "./greeks.js";
import type { Contract, Payoff, StruckPayoff } from "./contract.js";
import { valueAt } from "./polynomial.js";

/** Fills `out` with the payoff at each standard normal value. */
export type PayoffFunction = (z: Float64Array, out: Float64Array) => void;

/** The normal density is below the least double past this, so a formula is not asked there. */
export const FORMULA_REACH = 39;

/** 1 if the payoff is paid above the strike, and −1 if below. */
export const sideOf = (kind: StruckPayoff): number => (kind.endsWith("call") ? 1 : -1);
export const isDigital = (kind: StruckPayoff): boolean => kind.startsWith("digital");
export const logNormalDensity = (z: number): number => -0.5 * z * z - 0.5 * Math.log(2 * Math.PI);

function formulaPayoff(market: Market, text: string, strike: number | undefined): PayoffFunction {
  const { drift, spread } = logReturn(market);
  const { evaluate } = compileFormulas([{ text, path: ["formula"] }], {
    inputs: [{ name: "S" }],
    define: { spot: String(market.spot), ...(strike !== undefined && { strike: String(strike) }) },
  });
  const scratch = scratchColumns(1);
  return (z, out) => {
    const points = scratch(z.length);
    const [prices] = points;
    for (let i = 0; i < z.length; i++) prices[i] = market.spot * Math.exp(drift + spread * z[i]);
    evaluate(points, [out]);
    for (let i = 0; i < z.length; i++) {
      if (Math.abs(z[i]) > FORMULA_REACH) out[i] = 0;
      else if (!Number.isFinite(out[i]))
        throw new InputError(
          `The payoff is ${out[i]} at S = ${prices[i].toPrecision(6)}. Make it finite for every ` +
            "positive S, with max(…), min(…) or a condition.",
          ["formula"],
        );
    }
  };
}

export function payoffFunction(market: Market, payoff: Payoff): PayoffFunction {
  if (payoff.kind === "formula") return formulaPayoff(market, payoff.formula, payoff.strike);
  const { spread } = logReturn(market);
  const [side, digital] = [sideOf(payoff.kind), isDigital(payoff.kind)];
  const [edge, unit] = [normalAt(market, payoff.strike), side * payoff.strike];
  return (z, out) => {
    for (let i = 0; i < z.length; i++) {
      const past = z[i] - edge;
      // expm1 keeps S − K accurate at short maturities.
      out[i] = side * past > 0 ? (digital ? 1 : unit * Math.expm1(spread * past)) : 0;
    }
  };
}

/** For each quantity, fills a column with discount × payoff × score, whose mean is that quantity. */
export function termFunction({ market, quantities }: Contract) {
  const all = operators(market);
  const discount = Math.exp(-market.rate * market.maturity);
  const { spread } = logReturn(market);
  const scores = quantities.map((name) => scaled(scoreOf(all[name], spread), discount));
  return (z: Float64Array, paid: Float64Array, out: Points): void => {
    for (const [j, score] of scores.entries()) {
      const column = out[j];
      for (let i = 0; i < z.length; i++)
        column[i] = paid[i] === 0 ? 0 : paid[i] * valueAt(score, z[i]);
    }
  };
}
