import type { PartitionSettings } from "@is/adaptive";
import { InputError } from "@is/core";
import * as z from "zod";
import { checkGrowth } from "../growth.js";
import { greekNames, logReturn, type Greek, type Market, type Quantity } from "./greeks.js";

export const terminalPayoffs = ["call", "put", "digital-call", "digital-put", "formula"] as const;
export const methods = ["stratified", "likelihood-ratio", "partition"] as const;

export type StruckPayoff = Exclude<(typeof terminalPayoffs)[number], "formula">;

export type Payoff =
  | { readonly kind: StruckPayoff; readonly strike: number }
  | { readonly kind: "formula"; readonly formula: string; readonly strike?: number | undefined };

export interface PartitionOptions extends Omit<PartitionSettings, "importance" | "head" | "cut"> {
  readonly cut?: number | undefined;
  /** The quantities to fit, each with Theorem 4.6's factor on its variance. */
  readonly importance?: Partial<Record<Quantity, number>> | undefined;
}

export interface TerminalInput extends Omit<Market, "dividend"> {
  readonly payoff: Payoff["kind"];
  readonly strike?: number | undefined;
  readonly dividend?: number | undefined;
  readonly formula?: string | undefined;
  readonly greeks?: "all" | readonly Greek[] | undefined;
  readonly method?: (typeof methods)[number] | undefined;
  readonly partition?: PartitionOptions | undefined;
}

/** What is to be estimated. */
export interface Contract {
  readonly market: Market;
  readonly payoff: Payoff;
  readonly quantities: readonly Quantity[];
}

const positive = z.number().positive();

export const partitionSchema = z.strictObject({
  width: positive.optional(),
  cut: positive.optional(),
  tailProbability: positive.lt(1).optional(),
  tail: z
    .discriminatedUnion("kind", [
      z.strictObject({ kind: z.literal("exponential"), rate: positive }),
      z.strictObject({ kind: z.literal("polynomial"), power: positive }),
      z.strictObject({ kind: z.literal("pareto"), shape: z.number().min(0), scale: positive }),
    ])
    .optional(),
  scheme: z.enum(["once", "twice"]).optional(),
  importance: z.partialRecord(z.enum(["price", ...greekNames]), positive).optional(),
  defensive: z.number().min(0).lt(1).optional(),
});

/** Past these limits, final prices or their scores leave the range or the precision of a double. */
const SPREADS = [1e-6, 10];

function checkMarket(market: Market): void {
  const { spread } = logReturn(market);
  if (spread < SPREADS[0] || spread > SPREADS[1])
    throw new InputError(
      `volatility × √maturity must be from ${SPREADS[0]} to ${SPREADS[1]}; got ${spread}. ` +
        "Give the volatility as a fraction (0.2 for 20%) and the maturity in years.",
      ["volatility"],
    );
  checkGrowth(market);
}

function payoffOf({ payoff: kind, strike, formula }: TerminalInput): Payoff {
  if (kind === "formula") {
    if (formula !== undefined) return { kind, formula, ...(strike !== undefined && { strike }) };
    throw new InputError('Give a formula of the final price S, such as "max(S - 100, 0)".', [
      "formula",
    ]);
  }
  if (formula !== undefined)
    throw new InputError(`A ${kind} takes no formula. Remove it, or set payoff: formula.`, [
      "formula",
    ]);
  if (strike === undefined)
    throw new InputError(`A ${kind} needs a strike. Give a positive number.`, ["strike"]);
  return { kind, strike };
}

/** Checks what the schema cannot, and fills in the defaults. */
export function contractOf(input: TerminalInput): Contract {
  const { spot, rate, dividend = 0, volatility, maturity, greeks = [] } = input;
  const market = { spot, rate, dividend, volatility, maturity };
  checkMarket(market);
  if (input.partition && input.method !== "partition")
    throw new InputError("These settings need method: partition. Set it, or remove them.", [
      "partition",
    ]);
  return {
    market,
    payoff: payoffOf(input),
    quantities: ["price", ...new Set(greeks === "all" ? greekNames : greeks)],
  };
}
