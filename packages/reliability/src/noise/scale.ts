import { logNormalCdf } from "@is/core";
import { goldenSection } from "@is/math";

/** log P(|Z| > level) for a standard normal Z. */
export const logErrorRate = (level: number): number => Math.LN2 + logNormalCdf(-level);

/**
 * log E(weight² × error) when the weight covers `dimension` normals of standard deviation `scale`.
 * Hesterberg (1988), (3.15); conditional weights, (3.16), are the case of one dimension.
 */
export function logSecondMoment(level: number, dimension: number, scale: number): number {
  const gamma = Math.sqrt(2 - 1 / scale ** 2);
  return dimension * Math.log(scale / gamma) + logErrorRate(level * gamma);
}

/**
 * The scale of least variance, by golden-section search. The moment is convex in 1/scale², so it
 * has one minimum, which lies near √(1 + level²/dimension).
 */
export function bestScale(level: number, dimension: number): number {
  return goldenSection((scale) => logSecondMoment(level, dimension, scale), [1, 2 + level], 3e-11);
}
