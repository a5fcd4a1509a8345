import type { TermDiagnostics } from "../contracts/estimate.js";
import type { Fit } from "../contracts/estimator.js";
import { finite } from "../numbers.js";
import { maxWeightOf } from "../tally/layout.js";
import type { Moments } from "../tally/moments.js";
import type { Tail } from "../tally/tail.js";
import type { Tally } from "../tally/tally.js";
import { warning } from "../warnings.js";
import { confirmedShape, largestOf, tailShape } from "./pareto.js";
import { shown, WIDEN, type Finding } from "./verdict.js";
import { effectiveSize, meanWeightCheck, weightTailOf } from "./weights.js";

/** What the checks of one estimate look at. */
export interface Evidence {
  readonly tally: Tally;
  readonly output: number;
  /** The moments of all the draws. */
  readonly moments: Moments;
  readonly terms: TermDiagnostics;
  readonly usesAllWeights: boolean;
}

/** An independent estimate of the same probability, with the standard error of its log10. */
export interface SecondOpinion {
  readonly log10: number;
  readonly error: number;
}

/** Each check gives `caution` past the first limit, and `unreliable` past the second. */
const LIMITS = {
  effectiveDraws: [30, 10],
  paretoK: [0.5, 0.7],
  skewness: [0.3, 0.6],
  disagreement: [3.5, 6],
} as const;

/** A tail matters only if its few largest values hold this share of the variance. */
const DOMINANT = { draws: 10, share: 0.15 };

/** When a smaller share of the draws counts, the fault is the proposal's and not the budget's. */
const USEFUL_SHARE = 0.002;

export function termDiagnostics(
  tally: Tally,
  output: number,
  m: Moments,
  fit: Fit,
): TermDiagnostics {
  const squares = m.along ** 2 + m.ee + m.count * m.meanTerm ** 2;
  return {
    hits: m.hits,
    effectiveHits: m.absolute ** 2 / squares,
    paretoK: tailShape(tally.outputs[output].tail, m.hits),
    skewness: finite(fit.skewness ?? NaN),
  };
}

function fewDraws({ terms, moments, usesAllWeights }: Evidence): Finding | null {
  const ess = usesAllWeights ? effectiveSize(moments) : Infinity;
  const fewest = Math.min(terms.effectiveHits, ess);
  const [caution, unreliable] = LIMITS.effectiveDraws;
  if (fewest >= caution) return null;
  const moreSamples = `Use at least ${Math.ceil((2 * caution) / Math.max(1, fewest))} times the samples.`;
  return warning(
    "few-effective-draws",
    fewest < unreliable ? "unreliable" : "caution",
    `The estimate rests on about ${shown(fewest)} of the ${moments.count} draws, and an error ` +
      `bar needs ${caution}. ${fewest < USEFUL_SHARE * moments.count ? WIDEN : moreSamples}`,
  );
}

/** One column of magnitudes, in units of exp(scale). */
interface Magnitudes {
  readonly what: string;
  readonly tail: Tail;
  readonly count: number;
  readonly scale: number;
  readonly mean: number;
  readonly sumOfSquares: number;
  readonly bound: number;
  /** What to make of a tail that a better proposal does not lighten. */
  readonly otherwise?: string;
}

/**
 * A fitted k also runs high on bounded values with a sparse upper shoulder. Those are told apart
 * by whether the largest values dominate the variance, and whether they have met a known bound.
 */
function heavyTail(values: Magnitudes): Finding | null {
  const k = confirmedShape(values.tail, values.count);
  const [caution, unreliable] = LIMITS.paretoK;
  if (k === null || k <= caution) return null;
  const largest = largestOf(values.tail, DOMINANT.draws);
  if (largest[0] > Math.log(values.bound / 3)) return null;
  const held = largest.reduce(
    (sum, log) => sum + (Math.exp(log - values.scale) - values.mean) ** 2,
    0,
  );
  if (held < DOMINANT.share * values.sumOfSquares) return null;
  return warning(
    "heavy-tail",
    k > unreliable ? "unreliable" : "caution",
    `The ${values.what} have a heavy tail (Pareto k is ${k.toFixed(2)}, above ${caution}): rare, ` +
      `huge values may be missing, and the error bar too narrow. ${WIDEN}${values.otherwise ?? ""}`,
  );
}

function heavyTails({ tally, output, moments: m, usesAllWeights }: Evidence): Finding | null {
  const { outputs } = tally.layout;
  const maxWeight = maxWeightOf(tally.layout, output) ?? Infinity;
  const [least, most] = outputs[output].range ?? [-Infinity, Infinity];
  const ofTerms = heavyTail({
    what: "terms (weight × output)",
    tail: tally.outputs[output].tail,
    count: m.hits,
    scale: m.weightScale + m.outputScale,
    mean: m.absolute / m.count,
    sumOfSquares: m.along ** 2 + m.ee,
    bound: maxWeight * Math.max(-least, most),
    ...(most - least === Infinity && {
      otherwise: " If the tail stays, the output may have no finite mean: ask for a quantile.",
    }),
  });
  // Bounded weights whose mean is known to be 1 can hide nothing from the check of that mean.
  if (ofTerms?.severity === "unreliable" || !usesAllWeights || maxWeight < Infinity) return ofTerms;
  const ofWeights = heavyTail({
    what: "weights",
    tail: weightTailOf(tally, output),
    count: m.count,
    scale: m.weightScale,
    mean: m.meanWeight,
    sumOfSquares: m.spread ** 2,
    bound: maxWeight,
  });
  return ofWeights ?? ofTerms;
}

function skewed({ terms: { skewness } }: Evidence): Finding | null {
  const [caution, unreliable] = LIMITS.skewness;
  if (skewness === null || Math.abs(skewness) <= caution) return null;
  // The skewness of a mean falls as the root of the number of draws.
  const factor = Math.ceil(2 * (skewness / caution) ** 2);
  return warning(
    "skewed",
    Math.abs(skewness) > unreliable ? "unreliable" : "caution",
    `A few draws pull the estimate one way (its skewness is ${skewness.toFixed(2)}, beyond ` +
      `±${caution}), so the interval may not cover as stated. Use at least ${factor} times the samples.`,
  );
}

function meanWeight({ tally, output, moments, usesAllWeights }: Evidence): Finding | null {
  if (tally.layout.normalization !== "normalized") return null;
  const { mean, stdError, agrees } = meanWeightCheck(tally, output);
  if (agrees) return null;
  // A proposal aimed at a rare event seldom visits the target's bulk, which is where its weight is
  // missing. Integration does not mind, as long as the output is 0 in that direction.
  const hitShare = moments.hitWeight / (moments.meanWeight * moments.count);
  const isUnbounded = (tailShape(weightTailOf(tally, output), tally.count) ?? 0) > 0.25;
  if (mean < 1 && !usesAllWeights && isUnbounded && hitShare < 0.5) return null;
  const cause =
    mean < 1
      ? `The proposal misses part of the target. ${WIDEN}`
      : "Check that both densities are normalised, and that the draws follow the proposal's.";
  return warning(
    "mean-weight",
    usesAllWeights || hitShare >= 0.5 || mean > 1 ? "unreliable" : "caution",
    `The mean weight is ${shown(mean)} ± ${shown(stdError)}, and should be 1. ${cause}`,
  );
}

/** Every doubt that the draws themselves raise. */
export function checkDraws(evidence: Evidence): (Finding | null)[] {
  const shape = fewDraws(evidence) ?? skewed(evidence);
  return [shape, heavyTails(evidence), meanWeight(evidence)];
}

/** Only a higher opinion counts: either method errs by missing a region, and so errs low. */
export function checkOpinion(
  log10: number,
  relativeError: number,
  other: SecondOpinion,
): Finding | null {
  const gap = (other.log10 - log10) / Math.hypot(other.error, relativeError / Math.LN10);
  const [caution, unreliable] = LIMITS.disagreement;
  if (!(gap > caution)) return null;
  return warning(
    "second-opinion",
    gap > unreliable ? "unreliable" : "caution",
    `An independent method gives ${shown(10 ** (other.log10 - log10))} times this value, ` +
      `${gap.toFixed(1)} standard errors away: the proposal may miss part of the event. ${WIDEN}`,
  );
}
