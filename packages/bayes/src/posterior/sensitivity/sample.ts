import { drawsOf, tallyDraws, type Summary, type Tally, type Warning } from "@is/core";
import { normalised } from "@is/math";
import { warning } from "../../warnings.js";
import { logMassesOf } from "../weights.js";

/** Part of what a block of estimates adds to a summary. */
export type Section = Required<Pick<Summary, "estimates" | "notes" | "details">>;

/** A run's kept draws, ready to be weighted anew. */
export interface Sample {
  /** Logs of prior × likelihood / proposal, with the strata's sizes allowed for. */
  readonly logWeights: Float64Array;
  column(name: string): Float64Array;
  /** The tally of other weights and outputs on the same draws, in the same strata. */
  retally(logWeights: Float64Array, outputs: Record<string, Float64Array>): Tally;
}

export function sampleOf(tally: Tally): Sample {
  const labels = new Uint32Array(tally.count);
  let at = 0;
  for (const { size, stratum } of tally.draws) labels.fill(stratum, at, (at += size));
  // A stratum of one draw has no spread of its own. Pooling the strata can only widen the errors.
  const stratum = tally.outputs[0].strata.every(({ count }) => count > 1) ? labels : undefined;
  const names = tally.layout.outputs.map(({ name }) => name);
  return {
    logWeights: logMassesOf(tally),
    column: (name) => drawsOf(tally, names.indexOf(name)).values,
    retally: (weights, outputs) => tallyDraws({ logWeights: weights, outputs, stratum }),
  };
}

/** Draws that hold less of the posterior than this may be set aside in silence. */
const NEGLIGIBLE = 1e-6;

/**
 * Sets aside the draws where `isUsable` fails, as when a parameter has rounded to an end of its
 * range and the prior's density there is 0 or infinite. There is a `doubt` if that matters.
 */
export function usableDraws(
  logWeights: Float64Array,
  isUsable: (draw: number) => boolean,
): { logWeights: Float64Array; doubt: Warning | false } {
  const lost = normalised(logWeights).weights.reduce(
    (sum, share, i) => (isUsable(i) ? sum : sum + share),
    0,
  );
  const message =
    `${(100 * lost).toPrecision(2)}% of the posterior lies so near an end of a parameter's range ` +
    "that a prior's density cannot be computed, and was left out. Bound the parameter away from that end.";
  return {
    logWeights: logWeights.map((log, i) => (isUsable(i) ? log : -Infinity)),
    doubt: lost > NEGLIGIBLE && warning("undefined-prior", "unreliable", message),
  };
}

export const hasWeight = (logWeights: Float64Array): boolean =>
  logWeights.some((log) => log > -Infinity);
