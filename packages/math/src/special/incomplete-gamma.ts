import { continuedFraction } from "./continued-fraction.js";
import { deviance, gammaKernel, logGammaRatio } from "./gamma.js";
import { LOG_ROOT_TWO_PI, logComplement } from "./logs.js";
import { scaledNormalSurvival } from "./normal.js";

/** Near the centre the series needs about √a terms; from this shape on, an expansion replaces it. */
const LARGE_SHAPE = 1e4;

/** log P(a, x) for a tiny a, right also in its difference from 0. */
function alternatingSeries(a: number, x: number): number {
  let sum = 0;
  for (let n = 1, term = 1; Math.abs(term) > 1e-17; n++) {
    term *= -x / n;
    sum += term / (a + n);
  }
  return a * Math.log(x) - logGammaRatio(1, a) + Math.log1p(a * sum);
}

/** log(P(a, x) / kernel), by its power series. */
function lowerSeries(a: number, x: number): number {
  let sum = 1;
  for (let n = 1, term = 1; term > 1e-17 * sum; n++) sum += term *= x / (a + n);
  return Math.log(sum / a);
}

/** log(Q(a, x) / kernel), by the even part of Legendre's fraction. */
function upperFraction(a: number, x: number): number {
  if (x > 1e18 * (a + 1)) return -Math.log(x);
  return -Math.log(
    continuedFraction(
      (n) => n * (a - n),
      (n) => x - a + 2 * n + 1,
    ),
  );
}

/** The log of the tail beyond x, seen from a: two terms of Temme's expansion. */
function uniformExpansion(a: number, x: number): number {
  const exponent = deviance(a, x);
  const sign = x >= a ? 1 : -1;
  const eta = sign * Math.sqrt((2 * exponent) / a);
  const mu = (x - a) / a;
  const central = Math.abs(eta) < 0.01;
  const first = central
    ? -1 / 3 + eta * (1 / 12 + eta * (-2 / 135 + eta * (1 / 864 + eta / 2835)))
    : 1 / mu - 1 / eta;
  const second = central
    ? -1 / 540 + eta * (-1 / 288 + eta / 378)
    : 1 / eta ** 3 - 1 / mu ** 3 - 1 / mu ** 2 - 1 / (12 * mu);
  const remainder = ((first + second / a) * Math.exp(-LOG_ROOT_TWO_PI)) / Math.sqrt(a);
  return Math.log(scaledNormalSurvival(Math.sqrt(2 * exponent)) + sign * remainder) - exponent;
}

/** The log of either tail of the gamma distribution with shape a and scale 1. */
export function gammaTail(a: number): (x: number, upper: boolean) => number {
  const kernel = gammaKernel(a);
  return (x, upper) => {
    if (Number.isNaN(x)) return x;
    if (x <= 0 || x === Infinity) return x <= 0 === upper ? 0 : -Infinity;
    const expand = a >= LARGE_SHAPE && Math.abs(x - a) < 0.3 * a;
    const above = x >= (expand ? a : a + 1);
    let direct: number;
    if (expand) direct = uniformExpansion(a, x);
    else if (above) direct = kernel(x) + upperFraction(a, x);
    else direct = a < 0.01 ? alternatingSeries(a, x) : kernel(x) + lowerSeries(a, x);
    return above === upper ? direct : logComplement(direct);
  };
}
