// Where to start inverting a tail. jStat's inverses are close in the body at moderate shapes;
// elsewhere they can be far off, and asymptotic forms take over.
import { loadJstat } from "../generated/libraries.js";
import { logGamma } from "./gamma.js";
import { logComplement } from "./logs.js";
import { normalQuantileOfLog } from "./normal-quantile.js";

const inBody = (logP: number): boolean => logP > -20;
const moderate = (shape: number): boolean => shape > 0.2 && shape < 200;

export function gammaStart(shape: number, logP: number, upper: boolean): number {
  const logBelow = upper ? logComplement(logP) : logP;
  if (inBody(logP) && moderate(shape)) return loadJstat().gammapinv(Math.exp(logBelow), shape);
  const powerLaw = Math.exp((logBelow + logGamma(shape + 1)) / shape);
  const z = normalQuantileOfLog(logP) * (upper ? -1 : 1);
  // Wilson and Hilferty (1931): the cube root is nearly normal.
  const cubeRoot = 1 - 1 / (9 * shape) + z / Math.sqrt(9 * shape);
  return Math.max(powerLaw, shape * cubeRoot ** 3);
}

/** A start for the lower tail of Beta(a, b). */
export function betaStart(a: number, b: number, logP: number): number {
  if (inBody(logP) && moderate(a) && moderate(b)) return loadJstat().ibetainv(Math.exp(logP), a, b);
  const mean = a / (a + b);
  const nearlyNormal =
    mean + normalQuantileOfLog(logP) * Math.sqrt((mean * (1 - mean)) / (a + b + 1));
  const powerLaw = Math.exp((logP + logGamma(a + 1) + logGamma(b) - logGamma(a + b)) / a);
  return Math.max(nearlyNormal, powerLaw);
}
