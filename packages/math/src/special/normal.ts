// The standard normal's tails, from the rational approximations of Cody (1969), Math. Comp. 23,
// 631–637, in the form of ACM Algorithm 715.

import { polynomial } from "./polynomial.js";

const CENTRE = 0.67448975;
const FAR = Math.sqrt(32);

const CENTRE_TOP = [
  0.06568233791820745, 2.2352520354606837, 161.02823106855587, 1067.6894854603709,
  18154.98125334356,
];
const CENTRE_BOTTOM = [
  1, 47.202581904688245, 976.0985517377767, 10260.932208618979, 45507.78933502673,
];
const NEAR_TOP = [
  1.0765576773720192e-8, 0.39894151208813466, 8.883149794388377, 93.50665613217785,
  597.2702763948002, 2494.5375852903726, 6848.190450536283, 11602.65143764735, 9842.714838383978,
];
const NEAR_BOTTOM = [
  1, 22.266688044328117, 235.387901782625, 1519.3775994075547, 6485.558298266761,
  18615.571640885097, 34900.95272114598, 38912.00328609327, 19685.429676859992,
];
const FAR_TOP = [
  0.023073441764940174, 0.215898534057957, 0.12740116116024736, 0.022235277870649807,
  0.0014216191932278934, 2.9112874951168793e-5,
];
const FAR_BOTTOM = [
  1, 1.284260096144911, 0.4682382124808651, 0.06598813786892856, 0.0037823963320275824,
  7.297515550839662e-5,
];

/** Φ(z) − ½, for |z| ≤ CENTRE. */
function centralArea(z: number): number {
  return (z * polynomial(CENTRE_TOP, z * z)) / polynomial(CENTRE_BOTTOM, z * z);
}

/** P(Z > z) · exp(z²/2) for z ≥ 0, which never underflows. */
export function scaledNormalSurvival(z: number): number {
  if (z <= CENTRE) return (0.5 - centralArea(z)) * Math.exp(0.5 * z * z);
  if (z <= FAR) return polynomial(NEAR_TOP, z) / polynomial(NEAR_BOTTOM, z);
  const s = 1 / (z * z);
  const correction = (s * polynomial(FAR_TOP, s)) / polynomial(FAR_BOTTOM, s);
  return (0.3989422804014327 - correction) / z;
}

/** exp(−z²/2). Far out, z is split so that the larger part of its square is exact. */
function bell(z: number): number {
  if (z <= FAR) return Math.exp(-0.5 * z * z);
  if (z > 40) return 0;
  const head = Math.trunc(16 * z) / 16;
  return Math.exp(-0.5 * head * head) * Math.exp(-0.5 * (z - head) * (z + head));
}

/** Φ(z) = P(Z ≤ z) for a standard normal Z. */
export function normalCdf(z: number): number {
  const size = Math.abs(z);
  if (size <= CENTRE) return 0.5 + centralArea(z);
  const tail = bell(size) * scaledNormalSurvival(size);
  return z < 0 ? tail : 1 - tail;
}

/** P(Z > z) for a standard normal Z. */
export function normalSurvival(z: number): number {
  return normalCdf(-z);
}

/** log Φ(z), also where Φ(z) underflows or rounds to 1. */
export function logNormalCdf(z: number): number {
  if (z < -CENTRE) return Math.log(scaledNormalSurvival(-z)) - 0.5 * z * z;
  return Math.log1p(-normalCdf(-z));
}
