import { derive, estimateFrom, estimateOutput, warned } from "@is/core";
import type { Estimate, EstimateOptions, Tally } from "@is/core";
import { warning } from "../warnings.js";
import { LEAST_ESS, ONE } from "./sampler.js";

export interface SequentialEstimates {
  /** Each output's expectation under the last target. */
  readonly estimates: Record<string, Estimate>;
  /** The log of the last target's normalising constant. */
  readonly logNormalizer: Estimate;
  /** A population's effective size at its worst step, on average. Null without resampling. */
  readonly leastEss: number | null;
}

/** Below this, a step's weight lies where hardly a particle goes, and populations may all miss it alike. */
const FEWEST_EFFECTIVE = 5;

function logNormalizerOf(tally: Tally): Estimate {
  // Read as partial weights, they are integrated as they stand, and not divided by their sum.
  const raw: Tally = { ...tally, layout: { ...tally.layout, normalization: "partial" } };
  const constant = estimateOutput(raw, ONE);
  const value = (constant.log10 ?? -Infinity) * Math.LN10;
  const fit = { value, stdError: constant.relativeError, degreesOfFreedom: tally.count - 1 };
  return derive(estimateFrom(fit), [constant]);
}

/** Reads the tally of a `sequentialSampler`. The basic step's default estimator is integration. */
export function estimateSequential(tally: Tally, options?: EstimateOptions): SequentialEstimates {
  const names = tally.layout.outputs.map(({ name }) => name);
  const leastEss = names.includes(LEAST_ESS)
    ? estimateOutput(tally, LEAST_ESS, { estimator: "ratio" }).value
    : null;
  const judged = (estimate: Estimate): Estimate => {
    if (leastEss === null) return estimate;
    // The gain compares a population with one plain draw, which means nothing.
    const plain = { ...estimate, gain: null };
    if (leastEss >= FEWEST_EFFECTIVE) return plain;
    const message =
      `At its worst step a population rests on about ${leastEss.toFixed(1)} particles. ` +
      "Use more particles or a proposal that follows the data, and look for an outlier.";
    return warned(plain, warning("collapse", leastEss < 2 ? "unreliable" : "caution", message));
  };
  const estimator = tally.layout.normalization === "normalized" ? "integration" : "auto";
  const estimates = names
    .slice(0, names.indexOf(ONE))
    .map((name, j) => [name, judged(estimateOutput(tally, j, { estimator, ...options }))] as const);
  return {
    estimates: Object.fromEntries(estimates),
    logNormalizer: judged(logNormalizerOf(tally)),
    leastEss,
  };
}
