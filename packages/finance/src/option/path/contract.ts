import { InputError } from "@is/core";
import * as z from "zod";
import { checkGrowth } from "../growth.js";

export const pathPayoffs = [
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

const GREEKS = ["delta", "gamma", "vega"] as const;
const MOST_FIXINGS = 2000;
/** Bounds on volatility × √maturity, within which a double resolves and holds every path. */
const SPREAD = { least: 1e-4, most: 5 };

export const pathFields = {
  fixings: z.number().int().min(1).max(MOST_FIXINGS).optional(),
  barrier: z.number().positive().optional(),
};

export interface PathInput {
  readonly payoff: string;
  readonly spot: number;
  readonly strike?: number | undefined;
  readonly rate: number;
  readonly volatility: number;
  readonly maturity: number;
  readonly dividend?: number | undefined;
  readonly greeks?: readonly string[] | "all" | undefined;
  readonly method?: string | undefined;
  readonly fixings?: number | undefined;
  readonly barrier?: number | undefined;
}

export type Quantity = "price" | (typeof GREEKS)[number];

/** An option on log(Sᵢ / spot) = i · trend + step · Wᵢ, where Wᵢ sums i standard normals. */
export interface Contract {
  readonly kind: "arithmetic" | "geometric" | "in" | "out";
  /** 1 for a call, −1 for a put. */
  readonly sign: number;
  /** 1 for a barrier above the spot, −1 for one below. */
  readonly side: number;
  readonly spot: number;
  readonly volatility: number;
  readonly fixings: number;
  readonly trend: number;
  readonly step: number;
  readonly logDiscount: number;
  /** The strike and barrier are relative to the spot. An Asian's barrier is unused. */
  readonly logStrike: number;
  readonly logBarrier: number;
}

export function isAsian({ kind }: Pick<Contract, "kind">): boolean {
  return kind === "arithmetic" || kind === "geometric";
}

function refuse(field: keyof PathInput, message: string): never {
  throw new InputError(message, [field]);
}

function kindOf(payoff: string): Contract["kind"] {
  if (payoff.startsWith("asian")) return "arithmetic";
  if (payoff.startsWith("geometric")) return "geometric";
  return payoff.includes("-in-") ? "in" : "out";
}

function logBarrierOf({ payoff, barrier, spot }: PathInput, side: number): number {
  if (isAsian({ kind: kindOf(payoff) }))
    return barrier === undefined
      ? 0
      : refuse("barrier", `The payoff ${payoff} has no barrier; remove it.`);
  const place = `${side > 0 ? "above" : "below"} the spot, ${spot}`;
  if (barrier === undefined) refuse("barrier", `The payoff ${payoff} needs a barrier ${place}.`);
  if (side * (barrier - spot) <= 0)
    refuse(
      "barrier",
      `The payoff ${payoff} needs a barrier ${place}; got ${barrier}. Once its barrier is reached, an option is either worthless or a plain call or put.`,
    );
  return Math.log(barrier / spot);
}

export function contractOf(input: PathInput): Contract {
  const { payoff, spot, strike, rate, volatility, maturity, dividend = 0, fixings, method } = input;
  if (method !== undefined && method !== "stratified")
    refuse(
      "method",
      `The payoff ${payoff} has no method "${method}". Leave the method out: paths are stratified along an automatic drift.`,
    );
  if (!strike) refuse("strike", `The payoff ${payoff} needs a strike above 0.`);
  if (fixings === undefined)
    refuse(
      "fixings",
      `The payoff ${payoff} needs fixings, the number of evenly spaced dates, such as 12.`,
    );
  const spread = volatility * Math.sqrt(maturity);
  if (!(spread >= SPREAD.least && spread <= SPREAD.most))
    refuse(
      "volatility",
      `For a path payoff, volatility × √maturity must be from ${SPREAD.least} to ${SPREAD.most}; got ${spread}. Write 20% as 0.2.`,
    );
  checkGrowth({ rate, dividend, maturity });
  const side = payoff.startsWith("up") ? 1 : -1;
  return {
    kind: kindOf(payoff),
    sign: payoff.endsWith("call") ? 1 : -1,
    side,
    spot,
    volatility,
    fixings,
    trend: ((rate - dividend - volatility ** 2 / 2) * maturity) / fixings,
    step: spread / Math.sqrt(fixings),
    logDiscount: -rate * maturity,
    logStrike: Math.log(strike / spot),
    logBarrier: logBarrierOf(input, side),
  };
}

export function quantitiesOf({ payoff, greeks = "all" }: PathInput): Quantity[] {
  if (greeks === "all") return ["price", ...GREEKS];
  const chosen = greeks.map(
    (name) =>
      GREEKS.find((greek) => greek === name) ??
      refuse("greeks", `The payoff ${payoff} offers ${GREEKS.join(", ")}; got "${name}".`),
  );
  return ["price", ...new Set(chosen)];
}
