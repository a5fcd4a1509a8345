import type { PartitionSettings } from "@is/adaptive";
import { InputError } from "@is/core";
import * as z from "zod";
import { greekNames, type Greek, type Market, type Quantity } from "./terminal/greeks.js";

const terminalPayoffs = ["call", "put", "digital-call", "digital-put", "formula"] as const;
const pathPayoffs = [
  "asian-call",
  "asian-put",
  "geometric-asian-call",
  "geometric-asian-put",
  "down-and-out-call",
  "down-and-out-put",
  "down-and-in-call",
  "down-and-in-put",
  "up-and-out-call",
  "up-and-out-put",
  "up-and-in-call",
  "up-and-in-put",
] as const;
const methods = ["stratified", "likelihood-ratio", "partition"] as const;

const MOST_FIXINGS = 2000;
const LARGEST_GROWTH = 50;

export interface PartitionOptions extends Omit<PartitionSettings, "importance" | "head" | "cut"> {
  readonly cut?: number | undefined;
  /** The quantities to fit, each with Theorem 4.6's factor on its variance. */
  readonly importance?: Partial<Record<Quantity, number>> | undefined;
}

export interface OptionInput extends Omit<Market, "dividend"> {
  readonly payoff: (typeof terminalPayoffs | typeof pathPayoffs)[number];
  readonly strike?: number | undefined;
  readonly dividend?: number | undefined;
  readonly formula?: string | undefined;
  readonly greeks?: "all" | readonly Greek[] | undefined;
  readonly method?: (typeof methods)[number] | undefined;
  readonly partition?: PartitionOptions | undefined;
  /** For a path payoff, the number of evenly spaced dates. */
  readonly fixings?: number | undefined;
  readonly barrier?: number | undefined;
}

export type TerminalInput = OptionInput & { readonly payoff: (typeof terminalPayoffs)[number] };

const positive = z.number().positive();

const partitionSchema = z.strictObject({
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

export const optionSchema: z.ZodType<OptionInput> = z.strictObject({
  payoff: z.enum([...terminalPayoffs, ...pathPayoffs]),
  spot: positive,
  strike: positive.optional(),
  rate: z.number(),
  dividend: z.number().optional(),
  volatility: positive,
  maturity: positive,
  formula: z.string().optional(),
  greeks: z.union([z.literal("all"), z.array(z.enum(greekNames))]).optional(),
  method: z.enum(methods).optional(),
  partition: partitionSchema.optional(),
  fixings: z.number().int().min(1).max(MOST_FIXINGS).optional(),
  barrier: positive.optional(),
});

export function isTerminal(input: OptionInput): input is TerminalInput {
  return terminalPayoffs.some((name) => name === input.payoff);
}

export function refuse(field: keyof OptionInput, message: string): never {
  throw new InputError(message, [field]);
}

/** Refuses a field that the payoff would ignore. */
export function refuseUnused(input: OptionInput, ...fields: (keyof OptionInput)[]): void {
  const unused = fields.find((field) => input[field] !== undefined);
  if (unused)
    refuse(
      unused,
      `The payoff ${input.payoff} takes no ${unused}. Remove it, or choose another payoff.`,
    );
}

export const strikeOf = ({ payoff, strike }: OptionInput): number =>
  strike || refuse("strike", `The payoff ${payoff} needs a strike. Give a positive number.`);

/**
 * Refuses a market in which prices or discounts could leave the range or the precision of a double.
 * `least` and `most` bound volatility × √maturity.
 */
export function marketOf(input: OptionInput, least: number, most: number): Market {
  const { payoff, spot, rate, dividend = 0, volatility, maturity } = input;
  const market = { spot, rate, dividend, volatility, maturity };
  const spread = volatility * Math.sqrt(maturity);
  if (!(spread >= least && spread <= most))
    refuse(
      "volatility",
      `For the payoff ${payoff}, volatility × √maturity must be from ${least} to ${most}; got ${spread}. ` +
        "Give the volatility as a fraction (0.2 for 20%) and the maturity in years.",
    );
  for (const field of ["rate", "dividend"] as const)
    if (Math.abs(market[field] * maturity) > LARGEST_GROWTH)
      refuse(
        field,
        `${field} × maturity must be within ±${LARGEST_GROWTH}; got ${market[field]} × ` +
          `${maturity}. Give a fraction a year (0.05 for 5%) and the maturity in years.`,
      );
  return market;
}
