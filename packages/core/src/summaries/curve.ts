import type { Curve } from "../contracts/chart.js";
import type { Estimate } from "../contracts/estimate.js";

/** Estimates against `x`, in its order, with their intervals as a band. Those without one are left out. */
export function curveOfEstimates(
  x: readonly number[],
  estimates: readonly Pick<Estimate, "value" | "interval">[],
): Curve {
  const known = estimates
    .flatMap(({ value, interval }, i) =>
      value !== null && interval && [value, ...interval].every(Number.isFinite)
        ? [{ at: x[i], value, interval }]
        : [],
    )
    .sort((a, b) => a.at - b.at);
  return {
    kind: known.length > 1 ? "line" : "points",
    x: known.map(({ at }) => at),
    y: known.map(({ value }) => value),
    low: known.map(({ interval }) => interval[0]),
    high: known.map(({ interval }) => interval[1]),
  };
}
