import { fitPareto, largestOf, tailLength } from "../diagnostics/pareto.js";
import { InputError } from "@is/math";
import { largestLogWeight } from "../numbers.js";

export interface SmoothingOptions {
  /** The draws' effective number over their actual number: below 1 for a Markov chain. */
  readonly relativeEfficiency?: number;
}

export interface SmoothedWeights {
  /** In the order and on the scale given: they are not normalised. */
  readonly logWeights: Float64Array;
  /** Null when the tail is too short or too tied to fit. The weights are then unchanged. */
  readonly paretoK: number | null;
}

export function requirePositive(value: number | undefined, name: string): void {
  if (value === undefined || (value > 0 && value < Infinity)) return;
  throw new InputError(`${name} must be a finite number above 0; got ${value}.`, [name]);
}

/** The rows of the `length` largest logs, ascending. Of equal logs, the later ranks higher. */
function tailRows(logs: Float64Array, least: number, length: number): number[] {
  const rows: number[] = [];
  for (let i = 0; i < logs.length; i++) if (logs[i] >= least) rows.push(i);
  return rows.sort((a, b) => logs[a] - logs[b]).slice(-length);
}

/**
 * Replaces the largest weights by the quantiles of a generalised Pareto distribution fitted to
 * them, capped at the largest raw weight (Vehtari et al. 2024, JMLR 25(72)).
 */
export function paretoSmooth(
  logWeights: ArrayLike<number>,
  { relativeEfficiency = 1 }: SmoothingOptions = {},
): SmoothedWeights {
  requirePositive(relativeEfficiency, "relativeEfficiency");
  const top = largestLogWeight(logWeights);
  const logs = new Float64Array(logWeights);
  const length = tailLength(logs.length, relativeEfficiency);
  const largest = largestOf(logs, length + 1);
  const cutoff = Math.exp(largest[0] - top);
  const exceedances = largest.subarray(1).map((log) => Math.exp(log - top) - cutoff);
  const fit = exceedances[0] < exceedances[length - 1] ? fitPareto(exceedances) : null;
  if (!fit) return { logWeights: logs, paretoK: null };

  const { shape, scale } = fit;
  for (const [rank, row] of tailRows(logs, largest[1], length).entries()) {
    // A draw that the target rules out gains no weight, and its output may be undefined.
    if (logs[row] === -Infinity) continue;
    const hazard = -Math.log1p(-(rank + 0.5) / length);
    const quantile = scale * (shape === 0 ? hazard : Math.expm1(shape * hazard) / shape);
    logs[row] = top + Math.min(0, Math.log(cutoff + quantile));
  }
  return { logWeights: logs, paretoK: shape };
}
