import { derive, estimateFrom, estimateOutput, warned } from "@is/core";
import type { Estimate, EstimateOptions, Tally } from "@is/core";
import { warning } from "../warnings.js";
import { atStep, LEAST_ESS, ONE } from "./sampler.js";

export interface StepEstimates {
  /** Each output's expectation under the step's target. */
  readonly estimates: Record<string, Estimate>;
  /** The log of that target's normalising constant. */
  readonly logNormalizer: Estimate;
}

/** The estimates of the last step, and what is known of the whole run. */
export interface SequentialEstimates extends StepEstimates {
  /** Those of each step in order, if the model set `everyStep`. Otherwise of the last alone. */
  readonly steps: readonly StepEstimates[];
  /** A population's effective size at its worst step, on average. Null without resampling. */
  readonly leastEss: number | null;
}

/** Below this, a step's weight lies where hardly a particle goes, and populations may all miss it alike. */
const FEWEST_EFFECTIVE = 5;

function logNormalizerOf(tally: Tally, one: number): Estimate {
  // Read as partial weights, they are integrated as they stand, and not divided by their sum.
  const raw: Tally = { ...tally, layout: { ...tally.layout, normalization: "partial" } };
  const constant = estimateOutput(raw, one);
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
  const own = names.slice(0, names.indexOf(ONE));
  /** The estimates of the step whose outputs end at the constant 1 in this column. */
  const endingAt = (one: number): StepEstimates => ({
    estimates: Object.fromEntries(
      own.map((name, j) => [
        name,
        judged(estimateOutput(tally, one - own.length + j, { estimator, ...options })),
      ]),
    ),
    logNormalizer: judged(logNormalizerOf(tally, one)),
  });
  const last = endingAt(own.length);
  const earlier = tally.layout.outputs.flatMap(({ name, weight = 0 }, j) =>
    name === atStep(ONE, weight - 1) ? [endingAt(j)] : [],
  );
  return { ...last, steps: [...earlier, last], leastEss };
}
