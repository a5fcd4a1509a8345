import { marketOf, refuse, refuseUnused, strikeOf, type TerminalInput } from "../input.js";
import { greekNames, type Market, type Quantity } from "./greeks.js";

export type StruckPayoff = Exclude<TerminalInput["payoff"], "formula">;

export type Payoff =
  | { readonly kind: StruckPayoff; readonly strike: number }
  | { readonly kind: "formula"; readonly formula: string; readonly strike?: number | undefined };

/** What is to be estimated. */
export interface Contract {
  readonly market: Market;
  readonly payoff: Payoff;
  readonly quantities: readonly Quantity[];
}

/** Past these limits, final prices or their scores leave the range or the precision of a double. */
const SPREADS = [1e-6, 10] as const;

function payoffOf(input: TerminalInput): Payoff {
  const { payoff: kind, strike, formula } = input;
  if (kind !== "formula") {
    if (formula !== undefined)
      refuse("formula", `A ${kind} takes no formula. Remove it, or set payoff: formula.`);
    return { kind, strike: strikeOf(input) };
  }
  if (formula === undefined)
    refuse("formula", 'Give a formula of the final price S, such as "max(S - 100, 0)".');
  return { kind, formula, ...(strike !== undefined && { strike }) };
}

/** Checks what the schema cannot, and fills in the defaults. */
export function contractOf(input: TerminalInput): Contract {
  const { greeks = [] } = input;
  refuseUnused(input, "fixings", "barrier");
  if (input.partition && input.method !== "partition")
    refuse("partition", "These settings need method: partition. Set it, or remove them.");
  return {
    market: marketOf(input, ...SPREADS),
    payoff: payoffOf(input),
    quantities: ["price", ...new Set(greeks === "all" ? greekNames : greeks)],
  };
}
