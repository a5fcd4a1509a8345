import { estimateOutput, estimators, type Tally } from "@is/core";

/** The three that Hesterberg's tables compare, in his order. */
export const ESTIMATORS = ["integration", "ratio", "regression"] as const;

/** The variance of one draw under each of them, from the standard error that it reports. */
export const variancesPerDraw = (tally: Tally, output: string): number[] =>
  ESTIMATORS.map(
    (estimator) =>
      tally.count * (estimateOutput(tally, output, { estimator }).stdError ?? NaN) ** 2,
  );

export function valueOf(tally: Tally, output: number, name: string): number {
  const estimator = estimators.get(name);
  // A bare fit skips the verdict, which is most of the cost here, but needs a term that is not 0.
  if (!estimator || tally.outputs[output].strata.every(({ hits }) => hits === 0))
    return estimateOutput(tally, output, { estimator: name }).value ?? NaN;
  const { value, logScale = 0 } = estimator.fit(tally, output);
  return value * Math.exp(logScale);
}
