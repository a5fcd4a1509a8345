// The exponential, Weibull, Gumbel and generalised Pareto each have a tail of the form exp(−H).
import { logComplement } from "@is/math";

/** Below this log, H and 1 − exp(−H) are the same double. */
const NEGLIGIBLE = -40;

/** From log H, the log of exp(−H), or of 1 − exp(−H) if `complement`. */
export function logTailOfHazard(logHazard: number, complement: boolean): number {
  if (!complement) return -Math.exp(logHazard);
  return logHazard < NEGLIGIBLE ? logHazard : logComplement(-Math.exp(logHazard));
}

/** The inverse of `logTailOfHazard`. */
export function logHazardOfTail(logP: number, complement: boolean): number {
  if (!complement) return Math.log(-logP);
  return logP < NEGLIGIBLE ? logP : Math.log(-logComplement(logP));
}

/** The log density at 0 of a law that behaves there as xˢʰᵃᵖᵉ⁻¹, and is exponential at shape 1. */
export function logPdfAtZero(shape: number, scale: number): number {
  return shape === 1 ? -Math.log(scale) : Math.sign(1 - shape) * Infinity;
}
