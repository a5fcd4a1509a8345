import type { ProvenBounds } from "@is/adaptive";
import { estimateFrom, warned, type Estimate, type Tally } from "@is/core";
import { clamp } from "@is/math";
import { warning } from "../../warnings.js";

/** A number that was computed, and not estimated, in units of exp(logScale). */
export interface Computed {
  readonly value: number;
  readonly stdError: number;
  readonly logScale: number;
}

/** A probability between `lower` and 1 times its upper bound, which the draws are confined to. */
export interface Proven {
  readonly upper: Computed;
  readonly lower: number;
}

/** With fewer hits than this, the usual checks know best. */
const FEWEST_HITS = 30;
/** How far two computations of one number may differ, in log10. */
const AGREEMENT = 1e-8;

const IMPOSSIBLE =
  "The event is impossible: its formula holds for no values of the inputs that have any " +
  "probability. If you expected otherwise, check its thresholds and the inputs' ranges.";

export function provenBy({ logLower, logUpper, rounding, isExact }: ProvenBounds): Proven {
  const upper =
    logUpper === -Infinity
      ? { value: 0, stdError: 0, logScale: 0 }
      : { value: 1, stdError: rounding, logScale: logUpper };
  return { upper, lower: isExact ? 1 : Math.exp(logLower - logUpper) };
}

export function computedProbability(computed: Computed): Estimate {
  const isImpossible = computed.value === 0;
  return warned(
    { ...estimateFrom(computed, [0, 1]), gain: null },
    isImpossible && warning("impossible-event", "caution", IMPOSSIBLE),
  );
}

/**
 * Puts what a diagram proved in place of what the draws' spread suggests. That spread is 0 for an
 * exact result, and misleads when only a few draws miss. The model was evaluated at every draw, so
 * if the draws contradict the diagram, their own estimate stands.
 */
export function withProof(sampled: Estimate, { upper, lower }: Proven, tally: Tally): Estimate {
  const { estimator, diagnostics, bias, details, gain, relativeError, log10 } = sampled;
  const kept = {
    estimator,
    ...(diagnostics && { diagnostics }),
    ...(bias !== undefined && { bias }),
    ...(details && { details }),
  };
  const [{ hits, count }, outside] = tally.outputs[0].strata;
  if (upper.value === 0) return hits === 0 ? { ...computedProbability(upper), ...kept } : sampled;
  const share = hits / count;
  const expected = upper.logScale / Math.LN10 + Math.log10(share);
  const agrees = log10 !== null && Math.abs(log10 - expected) < AGREEMENT && !outside?.hits;
  if (!agrees) return sampled;
  if (lower === 1) return hits === count ? { ...computedProbability(upper), ...kept } : sampled;
  if (hits < FEWEST_HITS || count - hits >= FEWEST_HITS) return sampled;

  // Two more hits and two more misses keep the error honest when there is no miss at all.
  const padded = (hits + 2) / (count + 4);
  const sampling = Math.min(Math.sqrt((padded * (1 - padded)) / count), (1 - lower) / 1.9);
  const value = clamp(share, lower, 1);
  const stdError = Math.hypot(sampling, upper.stdError);
  return {
    ...computedProbability({ value, stdError, logScale: upper.logScale }),
    ...kept,
    gain: gain && relativeError ? gain * ((relativeError * value) / stdError) ** 2 : null,
  };
}
