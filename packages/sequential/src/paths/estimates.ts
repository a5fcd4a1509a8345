import { estimateOutput, warned, type Estimate, type Tally } from "@is/core";
import { warning } from "../warnings.js";
import { LIMITED, STEPS } from "./sampler.js";

export interface PathEstimates {
  /** Each output's expected total score. */
  readonly estimates: Record<string, Estimate>;
  /** The mean number of steps in a root's history. */
  readonly stepsPerRoot: number | null;
  /** The number of histories that met the population limit. */
  readonly limitedRoots: number;
}

/** Reads the tally of a `pathSampler`. */
export function estimatePaths(tally: Tally): PathEstimates {
  const names = tally.layout.outputs.map(({ name }) => name);
  const limitedRoots = Math.round((estimateOutput(tally, LIMITED).value ?? 0) * tally.count);
  const estimates = names.slice(0, names.indexOf(STEPS)).map((name, j) => {
    // The gain compares a whole history with one plain draw, which means nothing.
    const estimate: Estimate = { ...estimateOutput(tally, j), gain: null };
    if (limitedRoots === 0) return [name, estimate] as const;
    const message =
      `${limitedRoots} of ${tally.count} histories met the population limit. That adds no bias, ` +
      "but leaves rare heavy paths that the error bar may miss. Flatten the importance, or raise maxPaths.";
    return [name, warned(estimate, warning("population-limit", "caution", message))] as const;
  });
  return {
    estimates: Object.fromEntries(estimates),
    stepsPerRoot: estimateOutput(tally, STEPS).value,
    limitedRoots,
  };
}
