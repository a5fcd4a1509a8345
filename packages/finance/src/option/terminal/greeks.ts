import { scaled } from "@is/math";
import { add, multiply, type Polynomial } from "./polynomial.js";

export const greekNames = [
  "delta",
  "vega",
  "theta",
  "rho",
  "gamma",
  "vanna",
  "vomma",
  "charm",
  "veta",
  "vera",
  "speed",
  "zomma",
  "color",
  "ultima",
] as const;

export type Greek = (typeof greekNames)[number];
export type Quantity = "price" | Greek;

/** A Black–Scholes market. Rates are continuously compounded, and time is in years. */
export interface Market {
  readonly spot: number;
  readonly rate: number;
  readonly dividend: number;
  readonly volatility: number;
  readonly maturity: number;
}

/** The log of the final price over the spot is `drift` + `spread` × z, with z standard normal. */
export function logReturn({ rate, dividend, volatility, maturity }: Market): {
  drift: number;
  spread: number;
} {
  return {
    drift: (rate - dividend - volatility ** 2 / 2) * maturity,
    spread: volatility * Math.sqrt(maturity),
  };
}

/** The z at which the final price is `price`. */
export function normalAt(market: Market, price: number): number {
  const { drift, spread } = logReturn(market);
  return (Math.log(price / market.spot) - drift) / spread;
}

/**
 * Each quantity as a polynomial in D = ∂/∂log(spot), applied to the price. The price of any payoff
 * of the final price is exp(T·(−r + (r − q)D + σ²(D² − D)/2)) applied to that payoff, and these
 * are the derivatives of that exponential. Signs follow Tanadkithirun, section 4.1.
 */
export function operators(market: Market): Record<Quantity, Polynomial> {
  const { spot, rate, dividend, volatility, maturity } = market;
  const convexity = [0, -1, 1];
  const delta = [0, 1 / spot];
  const gamma = scaled(convexity, spot ** -2);
  const vega = scaled(convexity, volatility * maturity);
  const vegaSlope = scaled(convexity, maturity);
  const rho = [-maturity, maturity];
  const time = add([-rate, rate - dividend], scaled(convexity, volatility ** 2 / 2));
  const vomma = add(multiply(vega, vega), vegaSlope);
  return {
    price: [1],
    delta,
    vega,
    theta: scaled(time, -1),
    rho,
    gamma,
    vanna: multiply(delta, vega),
    vomma,
    charm: scaled(multiply(delta, time), -1),
    veta: add(multiply(vega, time), scaled(convexity, volatility)),
    vera: multiply(vega, rho),
    speed: multiply(gamma, [-2 / spot, 1 / spot]),
    zomma: multiply(gamma, vega),
    color: multiply(gamma, time),
    ultima: multiply(vega, add(vomma, scaled(vegaSlope, 2))),
  };
}

/** An operator's likelihood-ratio score, as a polynomial in z: Dᵏ becomes Heₖ(z) / spreadᵏ. */
export function scoreOf(operator: Polynomial, spread: number): Polynomial {
  let score: Polynomial = [];
  let [previous, hermite]: Polynomial[] = [[], [1]];
  for (const [k, coefficient] of operator.entries()) {
    score = add(score, scaled(hermite, coefficient / spread ** k));
    [previous, hermite] = [hermite, add([0, ...hermite], scaled(previous, -k))];
  }
  return score;
}
