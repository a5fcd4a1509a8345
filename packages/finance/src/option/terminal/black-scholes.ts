import { normalCdf } from "@is/core";
import { logReturn, normalAt, operators, scoreOf, type Market } from "./greeks.js";
import type { Contract, StruckPayoff } from "./contract.js";
import { mirrorOf } from "./mirror.js";
import { isDigital, logNormalDensity, sideOf } from "./payoff.js";
import { valueAt, type Polynomial } from "./polynomial.js";

/** An operator applied to the undiscounted closed-form price. */
function applied(operator: Polynomial, market: Market, kind: StruckPayoff, strike: number): number {
  const { spread } = logReturn(market);
  const [side, edge] = [sideOf(kind), normalAt(market, strike)];
  const chance = normalCdf(-side * edge);
  const slope = (side * Math.exp(logNormalDensity(edge))) / spread;
  const ofDigital = ([constant = 0, ...rest]: Polynomial): number =>
    constant * chance + slope * valueAt(scoreOf(rest, spread), edge);
  if (isDigital(kind)) return ofDigital(operator);
  // With P(D) = (D − 1)·Q(D) + P(1): D − 1 turns a call into `strike` digitals.
  const quotient = operator.slice(1).map((_, k) => valueAt(operator.slice(k + 1), 1));
  const forward = market.spot * Math.exp((market.rate - market.dividend) * market.maturity);
  const asset = forward * normalCdf(side * (spread - edge));
  // The constant of Q is P(1) − P(0). Folding it in keeps a small delta from cancelling.
  const rest = strike * ofDigital([-operator[0], ...quotient.slice(1)]);
  return side * (valueAt(operator, 1) * asset + rest);
}

/** The Black–Scholes value of each quantity, shown for comparison only. A formula has none. */
export function blackScholes(contract: Contract): number[] | null {
  const { market, payoff, quantities } = contract;
  if (payoff.kind === "formula") return null;
  const [all, mirror] = [operators(market), mirrorOf(contract)];
  const discount = Math.exp(-market.rate * market.maturity);
  return quantities.map((name) => {
    const { kind, sign } = mirror?.quantities.includes(name) ? mirror : { ...payoff, sign: 1 };
    // Adding 0 turns −0, which JSON loses, into 0.
    return sign * discount * applied(all[name], market, kind, payoff.strike) + 0;
  });
}
