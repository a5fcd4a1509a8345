import type { Distribution } from "@is/core";
import { LOG_ROOT_TWO_PI, normalCdf, sumOf } from "@is/math";
import { listOf } from "../dice.js";

type Integrand = (x: number) => number;

/** Five-point Gauss–Lobatto on [−1, 1]. It samples the ends, so a kink cannot hide beside one. */
const NODES = [-1, -Math.sqrt(3 / 7), 0, Math.sqrt(3 / 7), 1];
const WEIGHTS = [1 / 10, 49 / 90, 32 / 45, 49 / 90, 1 / 10];
const TOLERANCE = 1e-10;
const MOST_HALVINGS = 30;
/** A standard normal passes this with a probability of 2e-33. */
const FARTHEST_SCORE = 12;

function panel(f: Integrand, low: number, high: number): number {
  const half = (high - low) / 2;
  return half * NODES.reduce((sum, x, i) => sum + WEIGHTS[i] * f(low + half * (1 + x)), 0);
}

/** Adaptive quadrature to a relative error, however small the integral. A peak must span a panel. */
export function integrate(f: Integrand, from: number, to: number, panels = 48): number {
  const edge = (i: number): number => from + ((to - from) * i) / panels;
  const rough = listOf(panels, (i) => panel(f, edge(i), edge(i + 1)));
  const allowed = TOLERANCE * sumOf(rough.map(Math.abs));
  function refined(low: number, high: number, whole: number, halvings: number): number {
    const middle = (low + high) / 2;
    const [left, right] = [panel(f, low, middle), panel(f, middle, high)];
    const change = Math.abs(left + right - whole);
    const isSettled = !(change > Math.max(allowed, TOLERANCE * Math.abs(whole), 1e-200));
    if (isSettled || halvings === MOST_HALVINGS) return left + right;
    return refined(low, middle, left, halvings + 1) + refined(middle, high, right, halvings + 1);
  }
  return sumOf(rough.map((whole, i) => refined(edge(i), edge(i + 1), whole, 0)));
}

export const normalDensity = (z: number): number => Math.exp((-z * z) / 2 - LOG_ROOT_TWO_PI);

/** E f(Z) for a standard normal Z, counting only Z between the bounds. */
export function overNormal(f: Integrand, from = -FARTHEST_SCORE, to = FARTHEST_SCORE): number {
  return integrate((z) => normalDensity(z) * f(z), from, to);
}

/** The value of a distribution that has the normal score z. */
const atScore = (law: Distribution, z: number): number =>
  z < 0 ? law.quantile(normalCdf(z)) : law.upperQuantile(normalCdf(-z));

/** E f(X), integrated over normal scores so that both far tails are resolved. */
export const over = (law: Distribution, f: Integrand): number =>
  overNormal((z) => f(atScore(law, z)));

/** E (X − t)⁺ or E (t − X)⁺: the integral of a tail from t outwards, over steps that grow. */
export function excess(tail: Integrand, t: number, direction: 1 | -1): number {
  const unit = Math.abs(t) || 1;
  const term = (u: number): number => unit * Math.exp(u) * tail(t + direction * unit * Math.exp(u));
  return integrate(term, -40, 40, 80);
}
