import { normalAt, operators, type Quantity } from "./greeks.js";
import type { Contract, StruckPayoff } from "./contract.js";
import { isDigital, sideOf } from "./payoff.js";
import { valueAt } from "./polynomial.js";

const OPPOSITE = {
  call: "put",
  put: "call",
  "digital-call": "digital-put",
  "digital-put": "digital-call",
} as const;

export interface Mirror {
  readonly kind: StruckPayoff;
  /** The factor that turns the opposite option's Greeks into this one's. */
  readonly sign: number;
  readonly quantities: readonly Quantity[];
}

/**
 * In the money, a Greek such as gamma is a tiny difference of large terms. But a call less a put
 * is linear in the final price, and two digitals sum to a constant. A Greek that is 0 for such a
 * payoff is the opposite option's too, where nothing cancels. No known value is added.
 */
export function mirrorOf({ market, payoff, quantities }: Contract): Mirror | null {
  if (payoff.kind === "formula") return null;
  const { kind, strike } = payoff;
  if (sideOf(kind) * normalAt(market, strike) > -1) return null;
  const all = operators(market);
  // D multiplies a constant by 0, and the final price by 1.
  const shared = quantities.filter((name) => {
    const size = valueAt(all[name].map(Math.abs), 1);
    const ignoresPrice = Math.abs(valueAt(all[name], 1)) <= 8 * Number.EPSILON * size;
    return all[name][0] === 0 && (isDigital(kind) || ignoresPrice);
  });
  if (shared.length === 0) return null;
  return { kind: OPPOSITE[kind], sign: isDigital(kind) ? -1 : 1, quantities: shared };
}
