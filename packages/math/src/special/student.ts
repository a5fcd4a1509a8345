import { logGammaRatio } from "./gamma.js";
import { betaTail } from "./incomplete-beta.js";
import { invertTail, type Invertible } from "./invert.js";
import { LOG_HALF, logComplement } from "./logs.js";
import { normalQuantileOfLog, requireProbability } from "./normal-quantile.js";

/** Student's t with location 0 and scale 1. */
export interface StandardStudent extends Invertible {
  /** The t ≥ 0 with log P(T > t) = logP. */
  critical(logP: number): number;
}

export function standardStudent(df: number): StandardStudent {
  const logPeak = logGammaRatio(df / 2, 0.5) - 0.5 * Math.log(df * Math.PI);
  const root = Math.sqrt(df);
  const beta = betaTail(df / 2, 0.5);

  function logPdf(t: number): number {
    const size = Math.abs(t);
    if (size > 1e20 * root) return logPeak - (df + 1) * (Math.log(size) - Math.log(root));
    return logPeak - 0.5 * (df + 1) * Math.log1p((t * t) / df);
  }

  /** log P(T > t) for t ≥ 0, through the incomplete beta function. */
  function logBeyond(t: number): number {
    if (t === Infinity) return -Infinity;
    if (t > 1e20 * root) return logPdf(t) + Math.log(t) - Math.log(df);
    return LOG_HALF + beta(df / (df + t * t), (t * t) / (df + t * t), false);
  }

  function logTail(t: number, upper: boolean): number {
    const beyond = logBeyond(Math.abs(t));
    return t > 0 === upper ? beyond : logComplement(beyond);
  }

  function critical(logP: number): number {
    if (logP >= LOG_HALF) return 0;
    if (logP === -Infinity) return Infinity;
    // Exact as df → ∞, and of the right order in the tail for any df.
    const guess = root * Math.sqrt(Math.expm1(normalQuantileOfLog(logP) ** 2 / df));
    return invertTail({ support: [0, Infinity], logPdf, logTail }, logP, true, guess);
  }

  return { support: [-Infinity, Infinity], logPdf, logTail, critical };
}

/** The p-quantile of Student's t with any real df > 0, including ∞. */
export function studentQuantile(p: number, df: number): number {
  requireProbability(p);
  if (!(df > 0)) throw new RangeError(`The degrees of freedom must be positive; got ${df}.`);
  const logP = Math.log(Math.min(p, 1 - p));
  const size = df > 1e20 ? -normalQuantileOfLog(logP) : standardStudent(df).critical(logP);
  return p < 0.5 ? -size : size;
}
