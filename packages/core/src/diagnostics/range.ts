import { clamp } from "@is/math";
import type { Estimate } from "../contracts/estimate.js";
import { finite } from "../numbers.js";
import { warning } from "../warnings.js";
import { shown, warned, WIDEN } from "./verdict.js";

/** Chance carries a value at most this many standard errors out of its range. */
const MOST_EXCESS = 4;
const NORMAL_975 = 1.959963984540054;

/**
 * Weights need not sum to 1, so a probability can come out as 1.4. The nearest possible value is
 * nearer to the truth. Its interval keeps its reach, so that it never shrinks to the bound.
 */
export function withinRange(estimate: Estimate, range: readonly [number, number]): Estimate {
  const { value: raw, stdError, interval } = estimate;
  if (raw === null) return estimate;
  const value = clamp(raw, ...range);
  if (value === raw) return estimate;
  const error = stdError ?? NaN;
  const reach = Math.max(
    NORMAL_975 * error,
    ...(interval ?? []).map((end) => Math.abs(end - value)),
  );
  const moved: Estimate = {
    ...estimate,
    value,
    log10: finite(Math.log10(Math.abs(value))),
    relativeError: finite(error / Math.abs(value)),
    interval:
      interval && reach >= 0
        ? [clamp(value - reach, ...range), clamp(value + reach, ...range)]
        : interval,
  };
  const message = `The draws give ${shown(raw)} ± ${shown(error)}, but the value cannot pass ${value}. ${WIDEN}`;
  const isFault = error > 0 && Math.abs(raw - value) > MOST_EXCESS * error;
  return warned(moved, isFault && warning("out-of-range", "unreliable", message));
}
