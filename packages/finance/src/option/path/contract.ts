import { marketOf, refuse, refuseUnused, strikeOf, type OptionInput } from "../input.js";

const GREEKS = ["delta", "gamma", "vega"] as const;
/** Bounds on volatility × √maturity, within which a double resolves and holds every path. */
const SPREADS = [1e-4, 5] as const;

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

export function isAsian(kind: Contract["kind"]): boolean {
  return kind === "arithmetic" || kind === "geometric";
}

function kindOf(payoff: string): Contract["kind"] {
  if (payoff.startsWith("asian")) return "arithmetic";
  if (payoff.startsWith("geometric")) return "geometric";
  return payoff.includes("-in-") ? "in" : "out";
}

function logBarrierOf({ payoff, barrier, spot }: OptionInput, side: number): number {
  const place = `${side > 0 ? "above" : "below"} the spot, ${spot}`;
  if (barrier === undefined) refuse("barrier", `The payoff ${payoff} needs a barrier ${place}.`);
  if (side * (barrier - spot) <= 0)
    refuse(
      "barrier",
      `The payoff ${payoff} needs a barrier ${place}; got ${barrier}. Once its barrier is reached, an option is either worthless or a plain call or put.`,
    );
  return Math.log(barrier / spot);
}

export function contractOf(input: OptionInput): Contract {
  const { payoff, fixings, method } = input;
  const kind = kindOf(payoff);
  refuseUnused(input, "formula", "partition");
  if (isAsian(kind)) refuseUnused(input, "barrier");
  if (method !== undefined && method !== "stratified")
    refuse(
      "method",
      `The payoff ${payoff} has no method "${method}". Leave the method out: paths are stratified along an automatic drift.`,
    );
  if (fixings === undefined)
    refuse(
      "fixings",
      `The payoff ${payoff} needs fixings, the number of evenly spaced dates, such as 12.`,
    );
  const { spot, rate, dividend, volatility, maturity } = marketOf(input, ...SPREADS);
  const side = payoff.startsWith("up") ? 1 : -1;
  return {
    kind,
    sign: payoff.endsWith("call") ? 1 : -1,
    side,
    spot,
    volatility,
    fixings,
    trend: ((rate - dividend - volatility ** 2 / 2) * maturity) / fixings,
    step: (volatility * Math.sqrt(maturity)) / Math.sqrt(fixings),
    logDiscount: -rate * maturity,
    logStrike: Math.log(strikeOf(input) / spot),
    logBarrier: isAsian(kind) ? 0 : logBarrierOf(input, side),
  };
}

export function quantitiesOf({ payoff, greeks = "all" }: OptionInput): Quantity[] {
  if (greeks === "all") return ["price", ...GREEKS];
  const chosen = greeks.map(
    (name) =>
      GREEKS.find((greek) => greek === name) ??
      refuse("greeks", `The payoff ${payoff} offers ${GREEKS.join(", ")}; got "${name}".`),
  );
  return ["price", ...new Set(chosen)];
}
