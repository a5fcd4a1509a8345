import { derive, estimateFrom, logAdd, type Estimate } from "@is/core";

/** A positive quantity in logs, with its relative error. Either is NaN when it is not known. */
export interface Quantity {
  readonly log: number;
  readonly error: number;
}

export function quantityOf({ log10, relativeError }: Estimate): Quantity {
  return { log: (log10 ?? NaN) * Math.LN10, error: relativeError ?? NaN };
}

// The delta method, for independent a and b.

export function times(a: Quantity, b: Quantity): Quantity {
  return { log: a.log + b.log, error: Math.hypot(a.error, b.error) };
}

export function over(a: Quantity, b: Quantity): Quantity {
  return times(a, { log: -b.log, error: b.error });
}

export function plus(a: Quantity, b: Quantity): Quantity {
  const log = logAdd(a.log, b.log);
  const error = Math.hypot(a.error * Math.exp(a.log - log), b.error * Math.exp(b.log - log));
  return { log, error };
}

/** a / (a + b). */
export function shareOf(a: Quantity, b: Quantity): Quantity {
  const total = logAdd(a.log, b.log);
  return { log: a.log - total, error: Math.exp(b.log - total) * Math.hypot(a.error, b.error) };
}

/** An estimate of a quantity. Each warning that it takes from a part names that part. */
export function derived(
  { log, error }: Quantity,
  parts: Readonly<Record<string, Estimate>>,
  most = Infinity,
): Estimate {
  const named = Object.entries(parts).map(([name, part]) => ({
    ...part,
    warnings: part.warnings.map((each) => ({
      ...each,
      message: `For the ${name}: ${each.message}`,
    })),
  }));
  const value = Number.isNaN(log) ? NaN : 1;
  return derive(estimateFrom({ value, stdError: error, logScale: log }, [0, most]), named);
}
