import { expInto } from "@is/core";
import type { Contract } from "./contract.js";
import type { PathModel } from "./model.js";

/** Past this drift, so many paths end near the strike that a jump there dominates the error. */
const FAR = 2;

/**
 * Delta and vega are pathwise; far out, their jump at the strike is integrated by parts.
 * Gamma is strike / spot² times the density of L = log(average) at the
 * strike. Integrating by parts twice along the drift makes that the mean of |L − k| × a weight over
 * paying paths. This term has no jump, so strata work well on it, and unlike the likelihood
 * ratio's its variance does not grow with the number of fixings.
 */
export function asianModel(
  contract: Contract,
  direction: readonly number[],
  distance: number,
): PathModel {
  const { kind, fixings, trend, step, spot, sign, volatility } = contract;
  const strike = Math.exp(contract.logStrike);
  const isGeometric = kind === "geometric";
  const isFar = Math.abs(distance) > FAR;
  const axis = Float64Array.from(direction);
  let climbed = 0;
  const rises = axis.map((part) => (climbed += step * part));
  const logs = new Float64Array(fixings);
  // Each fixing's part in a change of L: its price, or the same for all in a geometric average.
  const parts = new Float64Array(fixings).fill(1);
  const vegaTrend = trend + step ** 2;
  let position = 0;

  function project(normals: Float64Array): number {
    let sum = 0;
    for (let i = 0; i < fixings; i++) sum += axis[i] * normals[i];
    return sum;
  }

  return {
    shift(_rng, normals, along) {
      const move = distance + along - project(normals);
      for (let i = 0; i < fixings; i++) normals[i] += move * axis[i];
    },
    evaluate(normals, terms) {
      for (let i = 0, level = 0; i < fixings; i++) logs[i] = level += trend + step * normals[i];
      if (!isGeometric) expInto(logs, parts);
      let total = 0,
        log = 0,
        date = 0,
        rise = 0,
        riseSquared = 0,
        riseCubed = 0,
        cross = 0;
      for (let i = 0; i < fixings; i++) {
        total += parts[i];
        log += parts[i] * logs[i];
        date += parts[i] * (i + 1);
        cross += parts[i] * rises[i] * (logs[i] - vegaTrend * (i + 1));
        rise += parts[i] * rises[i];
        riseSquared += parts[i] * rises[i] ** 2;
        riseCubed += parts[i] * rises[i] * rises[i] ** 2;
      }
      const average = isGeometric ? Math.exp(log / fixings) : total / fixings;
      if (sign * (average - strike) <= 0) return false;
      position = project(normals);
      // L′, L″ / L′ and L‴ / L′ along the drift, from the cumulants of the rises.
      const slope = rise / total;
      const curvature = isGeometric ? 0 : riseSquared / rise - slope;
      const third = isGeometric ? 0 : riseCubed / rise - slope * (3 * curvature + slope);
      const weight =
        (position ** 2 - 1 + 3 * curvature * (position + curvature) - third) / slope ** 2;
      const payoff = sign * (average - strike);
      const depth = strike * Math.abs(Math.log(average / strike));
      // volatility × ∂L/∂volatility, and its derivative along the drift over L′.
      const response = (log - vegaTrend * date) / total;
      const responseSlope = isGeometric ? 1 : 1 + cross / rise - response;
      const jump = isFar ? (depth * (position + curvature)) / slope : sign * strike;
      terms.price = spot * payoff;
      terms.delta = payoff + jump;
      terms.gamma = (depth * weight) / spot;
      terms.vega =
        (spot * (terms.delta * response - (isFar ? depth * responseSlope : 0))) / volatility;
      return true;
    },
    logRatio: () => distance * (position - distance / 2),
  };
}
