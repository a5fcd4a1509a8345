import type { Estimate } from "@is/core";

export { groupWarnings } from "./warning-groups.js";

const Z_95 = 1.959964;

/** Below this a double is near underflow, and its standard error may be past it. */
const LEAST_LOG10 = -290;

/** Errors keep two digits up to 3.5, and one above: the Particle Data Group's rounding rule. */
const TWO_DIGITS_BELOW = 3.55;

const MOST_DIGITS = 15;

const orderOf = (x: number): number => Number(x.toExponential().split("e")[1]);

/** The power of ten of the last digit that an error supports. */
const lastOrder = (error: number): number => orderOf(error / TWO_DIGITS_BELOW);

/** Whole numbers with separators. Intl would do, but takes some 20 ms to load. */
export const formatCount = (count: number): string =>
  String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ",");

/** A number to so many significant digits, less trailing zeros. */
function significant(x: number, digits: number): string {
  const rounded = Number(x.toPrecision(digits));
  const plain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e7);
  return plain ? String(rounded) : rounded.toExponential().replace("e+", "e");
}

export function formatPercent(share: number): string {
  const percent = 100 * share;
  return `${percent >= 0.001 && percent < 9.95 ? percent.toPrecision(2) : significant(percent, 2)}%`;
}

/** A ratio of costs, which is itself known only roughly. */
export const formatFactor = (factor: number): string =>
  factor >= 1000 && factor < 9.95e6
    ? formatCount(Number(factor.toPrecision(2)))
    : significant(factor, 2);

export function formatSeconds(seconds: number): string {
  if (seconds < 59.5) return `${significant(Math.max(seconds, 0.001), 2)} s`;
  const whole = Math.round(seconds);
  const minutes = Math.floor(whole / 60);
  if (minutes < 60) return `${minutes} min ${whole % 60} s`;
  return `${formatCount(Math.floor(minutes / 60))} h ${minutes % 60} min`;
}

/** Writes numbers near `value` × 10^shift, all to the last digit that `error` supports. */
function rounder(value: number, error: number, shift: number): (x: number) => string {
  const order = orderOf(Math.max(Math.abs(value), error));
  const last = Math.max(lastOrder(error), order - MOST_DIGITS + 1);
  const plain = shift === 0 && order >= -3 && order < 7;
  const unit = plain ? 0 : order;
  const suffix = plain ? "" : `e${order + shift}`;
  return (x) => {
    const scaled = x / 10 ** unit;
    const step = 10 ** (last - unit);
    const digits =
      last > unit ? (Math.round(scaled / step) * step).toFixed(0) : scaled.toFixed(unit - last);
    if (Number(digits) !== 0) return digits + suffix;
    return plain ? digits.replace("-", "") : "0";
  };
}

/** An upper bound to two digits, rounded up so that it remains one. */
function bound(x: number): string {
  const step = 10 ** (orderOf(x) - 1);
  const up = Math.ceil(x / step - 1e-9) * step;
  return up >= 1e-3 && up < 10 ? up.toPrecision(2) : up.toExponential(1).replace("e+", "e");
}

export interface Rounded {
  readonly value: string;
  readonly interval: string;
}

const UNKNOWN = "unknown";

/** The value and its interval, with no digit that the error does not support. */
export function roundEstimate(estimate: Estimate): Rounded {
  const { value, log10, stdError, relativeError, interval, verdict } = estimate;

  if (log10 !== null && (value === null || log10 < LEAST_LOG10)) {
    const shift = Math.floor(log10);
    const negative = value !== null && (value < 0 || Object.is(value, -0));
    const mantissa = (negative ? -1 : 1) * 10 ** (log10 - shift);
    const error = Math.abs(mantissa) * (relativeError ?? 0);
    const write = rounder(mantissa, error || 0.1, shift);
    const ends = `${write(mantissa - Z_95 * error)} to ${write(mantissa + Z_95 * error)}`;
    return { value: write(mantissa), interval: error > 0 ? ends : UNKNOWN };
  }

  const isProvedZero = estimate.warnings.some(({ code }) => code === "impossible-event");
  if (!value && !stdError && verdict !== "ok" && !isProvedZero) {
    if (interval?.[0] === 0 && interval[1] > 0)
      return { value: `< ${bound(interval[1])}`, interval: `0 to ${bound(interval[1])}` };
    if (!interval || interval[0] === interval[1])
      return { value: estimate.diagnostics?.hits === 0 ? "no hits" : UNKNOWN, interval: UNKNOWN };
  }

  const error = stdError || (interval ? (interval[1] - interval[0]) / (2 * Z_95) : 0);
  if (error > 0) {
    const write = rounder(value ?? 0, error, 0);
    return {
      value: value === null ? UNKNOWN : write(value),
      interval: interval ? `${write(interval[0])} to ${write(interval[1])}` : UNKNOWN,
    };
  }
  if (value === null) return { value: UNKNOWN, interval: UNKNOWN };
  return stdError === 0 && (verdict === "ok" || isProvedZero)
    ? { value: significant(value, 12), interval: "exact" }
    : { value: significant(value, 4), interval: UNKNOWN };
}

export const VERDICTS = {
  ok: { colour: "green", meaning: "the interval can be trusted" },
  caution: { colour: "yellow", meaning: "the true error may be larger than the interval shows" },
  unreliable: { colour: "red", meaning: "do not rely on the value or its interval" },
} as const;

export function explainGain(gain: number): string {
  if (gain >= 1.05)
    return `plain Monte Carlo would need ${formatFactor(gain)} times as many evaluations`;
  if (gain > 0.95) return "none: plain Monte Carlo would need about as many evaluations";
  return `none: plain Monte Carlo would need only ${formatPercent(gain)} of these evaluations`;
}

/** A percentage of the value, unless the value's size means little. */
export function formatError({ stdError, relativeError, scale }: Estimate): string | undefined {
  if (scale && stdError) return `±${Number(stdError.toPrecision(2))}`;
  return relativeError ? formatPercent(relativeError) : undefined;
}

/** A value to compare with an estimate: six digits, or more if the estimate supports them. */
export function formatReference(value: number, { stdError }: Estimate): string {
  const supported =
    stdError && value && Number.isFinite(value + stdError)
      ? orderOf(value) - lastOrder(stdError) + 1
      : 0;
  const rounded = Number(value.toPrecision(Math.min(MOST_DIGITS, Math.max(6, supported))));
  return rounded !== 0 && Math.abs(rounded) < 1e-3 ? rounded.toExponential() : String(rounded);
}
