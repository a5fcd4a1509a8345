import { estimateOutput } from "../by-name/estimate-output.js";
import type { Estimate } from "../contracts/estimate.js";
import { derive } from "../diagnostics/verdict.js";
import { pooled } from "../diagnostics/weights.js";
import { NO_ESTIMATE } from "../estimators/from-fit.js";
import type { Tally } from "../tally/tally.js";
import { flagged } from "../warnings.js";
import { affine, clamped, keptOutput, meanOf, widened } from "./derived.js";

function noSpread(tally: Tally, output: number): Estimate {
  const mean = estimateOutput(tally, output);
  const zero: Estimate = { ...NO_ESTIMATE, value: mean.value === null ? null : 0, verdict: "ok" };
  const none = derive(zero, [mean]);
  const { range } = tally.layout.outputs[output];
  if (range && range[0] === range[1]) return { ...none, stdError: 0, interval: [0, 0] };
  if (none.verdict !== "ok") return none;
  return flagged(
    none,
    "constant-output",
    "unreliable",
    "Every draw gave the same output, so no spread was seen. Check the output, or use more samples.",
  );
}

/** The variance of output / unit, where the unit keeps squares from overflowing. */
function scaledVariance(tally: Tally, output: number): { variance: Estimate; unit: number } {
  const isPartial = tally.layout.normalization === "partial";
  const { least, most } = pooled(tally, output);
  const unit = isPartial ? Math.max(most, 0) / 2 - Math.min(least, 0) / 2 : most / 2 - least / 2;
  if (!(unit > 0)) return { variance: noSpread(tally, output), unit: 1 };

  // Centring first keeps integration, which is not equivariant, clear of a large offset.
  const estimator = isPartial ? "integration" : "ratio";
  const centre = estimateOutput(tally, output, { estimator }).value ?? 0;
  const offset = meanOf(tally, output, (y) => (y - centre) / unit, "auto");
  const mean = offset.value ?? 0;
  const squares = meanOf(tally, output, (y) => ((y - centre) / unit - mean) ** 2, "auto");

  // The mean's error enters only through its square. Adding that back is Bessel's correction, and
  // its spread is all the error there is when the squares do not vary, as for a fair coin.
  const meanError = (offset.stdError ?? 0) ** 2;
  const corrected = affine(squares, 1, meanError);
  const stdError = Math.hypot(corrected.stdError ?? 0, 2 * meanError);
  return { variance: clamped(widened(corrected, stdError), 0), unit };
}

/** The variance of an output under the target. Its error bar needs a finite fourth moment. */
export function weightedVariance(tally: Tally, output: string | number): Estimate {
  const { variance, unit } = scaledVariance(tally, keptOutput(tally, output));
  return affine(affine(variance, unit), unit);
}

/** The standard deviation of an output under the target: the root of the variance and its interval. */
export function weightedSd(tally: Tally, output: string | number): Estimate {
  const { variance, unit } = scaledVariance(tally, keptOutput(tally, output));
  const { value, log10, stdError, relativeError, interval } = variance;
  const root: Estimate = {
    ...variance,
    value: value && Math.sqrt(value),
    log10: log10 && log10 / 2,
    stdError: stdError && (value ? stdError / (2 * Math.sqrt(value)) : null),
    relativeError: relativeError && relativeError / 2,
    interval: interval && [Math.sqrt(interval[0]), Math.sqrt(interval[1])],
  };
  return affine(root, unit);
}
