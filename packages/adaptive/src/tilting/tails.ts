import type { Distribution } from "@is/core";

/** The rates at which the lower and upper tails fall exponentially, were they unbounded. */
function decayRates({ family, parameters }: Distribution): [number, number] {
  const [shape, rate] = [Number(parameters.shape), 1 / Number(parameters.scale)];
  switch (family) {
    case "normal":
    case "half-normal":
    case "poisson":
      return [Infinity, Infinity];
    case "exponential":
      return [Infinity, Number(parameters.rate)];
    case "chi-square":
      return [Infinity, 0.5];
    case "gamma":
    case "gumbel":
      return [Infinity, rate];
    case "logistic":
      return [rate, rate];
    case "weibull":
      return [Infinity, shape > 1 ? Infinity : shape === 1 ? rate : 0];
    case "generalized-pareto":
      return [Infinity, shape === 0 ? rate : 0];
    default:
      return [0, 0];
  }
}

/** Where the moment generating function is known to be finite. */
export function domainOf(distribution: Distribution): [number, number] {
  const [lower, upper] = decayRates(distribution);
  const [least, greatest] = distribution.support;
  return [least > -Infinity ? -Infinity : 0 - lower, greatest < Infinity ? Infinity : upper];
}

/** The order from which the untilted moments are infinite. */
export function tailIndex({ family, parameters, support }: Distribution): number {
  if (support.every(Number.isFinite)) return Infinity;
  if (family === "cauchy") return 1;
  if (family === "student-t") return Number(parameters.df);
  return family === "generalized-pareto" ? 1 / Math.abs(Number(parameters.shape)) : Infinity;
}
