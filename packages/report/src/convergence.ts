import { normalQuantile, type Chart, type Estimate, type Result } from "@is/core";

/** The estimates as they stood part of the way through a run. */
export interface Stage extends Pick<Result, "estimates"> {
  readonly draws: number;
}

const MOST_CHARTS = 4;

/** Beyond this power of ten a value is drawn from its logarithm, as it may have underflowed. */
const FAR_ORDER = 100;

/** Under this relative error, ticks would differ only in their far digits. */
const FINE_ERROR = 1e-6;

/** The value and the ends of its interval, in units of 10^shift. NaN is not drawn. */
function scaled(estimate: Estimate, shift: number): readonly number[] {
  const { value, interval, log10, relativeError } = estimate;
  if (shift === 0) return [value ?? NaN, ...(interval ?? [NaN, NaN])];
  const size = 10 ** ((log10 ?? NaN) - shift);
  const centre = value !== null && (value < 0 || Object.is(value, -0)) ? -size : size;
  const reach = normalQuantile(0.975) * size * (relativeError ?? NaN);
  return [centre, centre - reach, centre + reach];
}

function chartOf(
  name: string,
  { log10, relativeError }: Estimate,
  stages: readonly Stage[],
): Chart {
  const shift = log10 !== null && Math.abs(log10) > FAR_ORDER ? Math.floor(log10) : 0;
  const known = stages.filter(({ estimates }) => Object.hasOwn(estimates, name));
  const rows = known.map(({ estimates }) => scaled(estimates[name], shift));
  const isFine = relativeError !== null && relativeError < FINE_ERROR;
  const origin = isFine ? rows[rows.length - 1][0] : 0;
  const [y, low, high] = [0, 1, 2].map((j) => rows.map((row) => row[j] - origin));
  const quantity = isFine ? "difference from the final estimate" : "estimate";
  return {
    title: `Convergence of ${name}`,
    caption:
      "The estimate and its 95% interval as draws were added. " +
      `The band should narrow steadily${isFine ? ", until only rounding is left" : ""}. ` +
      "A late jump means that a few draws carry the answer.",
    x: { label: "draws, after any pilot work", log: true },
    y: { label: shift === 0 ? quantity : `${quantity}, in units of 1e${shift}` },
    layers: [
      { kind: "line", x: known.map(({ draws }) => draws), y, low, high },
      { kind: "rule", axis: "y", at: y[y.length - 1], label: "final estimate" },
    ],
  };
}

/** A chart for each of the first few estimates that have an error. The last stage is the result. */
export function convergenceCharts(stages: readonly Stage[]): Chart[] {
  return Object.entries(stages[stages.length - 1].estimates)
    .filter(
      ([, { incidental, stdError, relativeError }]) => !incidental && (stdError || relativeError),
    )
    .slice(0, MOST_CHARTS)
    .map(([name, estimate]) => chartOf(name, estimate, stages));
}
