import type { Estimate, Warning } from "../contracts/estimate.js";
import type { Estimator, Fit } from "../contracts/estimator.js";
import {
  checkDraws,
  checkOpinion,
  termDiagnostics,
  type SecondOpinion,
} from "../diagnostics/checks.js";
import { checkScenario } from "../diagnostics/scenario.js";
import { warned } from "../diagnostics/verdict.js";
import { meanWeightCheck, pooled } from "../diagnostics/weights.js";
import { finite } from "../numbers.js";
import { unknownName } from "../suggest.js";
import type { Moments } from "../tally/moments.js";
import type { Tally } from "../tally/tally.js";
import { tallyAbout } from "./about.js";
import { chooseEstimator } from "./choose.js";
import { constantEstimate, emptyEstimate } from "./degenerate.js";
import { unscaled } from "./from-fit.js";
import { checkInterval, withInterval, type IntervalKind } from "./intervals.js";
import { ratio } from "./linear.js";

export interface MeanOptions {
  readonly estimator?: "auto" | Estimator;
  /** The default is `"skew"`. */
  readonly interval?: IntervalKind;
  /** Adds the estimator's estimated `bias`. */
  readonly bias?: boolean;
  readonly secondOpinion?: SecondOpinion | null;
  /** What pilot work found amiss. Each lowers the verdict to `caution`. */
  readonly doubts?: readonly Warning[];
}

/** Rounding in the densities puts this floor, as a share of the value, under any error bar. */
const ROUNDING = 1e-14;

/** The index of an output that is given by name or by index. */
export function outputIndex({ layout }: Tally, output: string | number): number {
  const names = layout.outputs.map(({ name }) => name);
  const index = typeof output === "number" ? output : names.indexOf(output);
  if (index in names) return index;
  throw unknownName("output", String(output), names);
}

/** Plain sampling's variance, E[output²] − mean², over this run's for the same number of draws. */
function gainOf(tally: Tally, m: Moments, { stdError, logScale = 0 }: Fit): number | null {
  if (!stdError) return null;
  // Dividing by the observed mean weight keeps its noise out of a small difference.
  const logMeanWeight = Math.log(m.meanWeight);
  const isRelative =
    tally.layout.normalization === "unnormalized" || Math.abs(logMeanWeight + m.weightScale) < 0.1;
  const logUnit = isRelative ? -logMeanWeight : m.weightScale;
  const logError = Math.log(stdError) + logScale;
  const meanSquare = Math.exp(m.logSquares - Math.log(m.count) + logUnit - 2 * logError);
  const mean = m.meanTerm * Math.exp(m.outputScale + logUnit - logError);
  const gain = (meanSquare - mean ** 2) / tally.count;
  return gain > 0 && gain < Infinity ? gain : null;
}

/** Whether the draws gave one value, and cover enough of the target for that to be the answer. */
function looksConstant(tally: Tally, output: number, moments: Moments): boolean {
  if (moments.least !== moments.most) return false;
  const { normalization, outputs } = tally.layout;
  if (normalization !== "normalized") return normalization === "unnormalized";
  const { range } = outputs[output];
  return (range && range[0] === range[1]) || meanWeightCheck(tally, output).isSound;
}

function biasOf({ bias = NaN, logScale = 0 }: Fit): number | null {
  return bias === 0 ? 0 : finite(unscaled(bias, logScale));
}

/** The draws whose terms make up the estimate, which are those that the verdict must judge. */
function judgedDraws(tally: Tally, output: number, moments: Moments, { about }: Estimator) {
  if (about === undefined) return { tally, output, moments };
  const rest = tallyAbout(tally, output, about);
  return { tally: rest, output: 0, moments: pooled(rest, 0) };
}

function fromDraws(tally: Tally, output: number, options: MeanOptions): Estimate {
  const { estimator: choice = "auto", interval = "skew" } = options;
  checkInterval(interval, tally);
  const moments = pooled(tally, output);
  const empty = emptyEstimate(tally, output, moments);
  if (empty) return empty;
  const estimator = chooseEstimator(choice, tally, output);
  // Whatever estimates from unnormalised weights divides by their sum.
  const usesAllWeights = estimator.usesAllWeights || tally.layout.normalization === "unnormalized";
  const isEquivariant = choice === "auto" || usesAllWeights || moments.spread === 0;
  const judged = judgedDraws(tally, output, moments, estimator);
  const hasNoTerms = moments.hits === 0 || judged.moments.hits === 0;
  if (hasNoTerms || (isEquivariant && looksConstant(tally, output, moments))) {
    const { name } = choice === "auto" && moments.hits > 0 ? ratio : estimator;
    return { ...constantEstimate(tally, output, moments), estimator: name };
  }

  const raw = estimator.fit(tally, output);
  const stdError =
    raw.stdError === null ? null : Math.max(raw.stdError, ROUNDING * Math.abs(raw.value));
  // The shape of rounding noise says nothing about the estimate.
  const fit =
    stdError === raw.stdError ? raw : { value: raw.value, logScale: raw.logScale, stdError };
  const terms = termDiagnostics(judged.tally, judged.output, judged.moments, fit);
  const estimate: Estimate = {
    ...withInterval(interval, { tally, output, estimator, fit }),
    estimator: estimator.name,
    gain: gainOf(tally, moments, fit),
    diagnostics: terms,
    ...(options.bias && { bias: biasOf(raw) }),
    ...(raw.details && { details: raw.details }),
  };
  return warned(
    estimate,
    ...(raw.warnings ?? []).map((each) => ({ ...each, severity: each.verdict })),
    ...checkDraws({ ...judged, terms, usesAllWeights }),
  );
}

/**
 * Quasi-random blocks are even only where they have draws. Reweighting moves the variance out to
 * where few blocks have any, so their spread understates it: the draws' own error is then the floor.
 */
function withoutEvenness(tally: Tally, output: number, options: MeanOptions): Estimate {
  const fromBlocks = fromDraws(tally, output, options);
  if (tally.layout.blockSize === undefined) return fromBlocks;
  const unblocked: Tally = {
    ...tally,
    layout: { ...tally.layout, blockSize: undefined },
    outputs: tally.outputs.map((each) => ({ ...each, observations: each.strata })),
  };
  const singly = fromDraws(unblocked, output, options);
  return (singly.relativeError ?? 0) > (fromBlocks.relativeError ?? 0) ? singly : fromBlocks;
}

/** The expectation of one output, with its error and its verdict. */
export function estimateMean(
  tally: Tally,
  output: string | number,
  options: MeanOptions = {},
): Estimate {
  const { secondOpinion, doubts = [] } = options;
  const index = outputIndex(tally, output);
  const { scenario } = tally.layout.outputs[index];
  const found = (scenario ? withoutEvenness : fromDraws)(tally, index, options);
  const estimate = options.bias ? { ...found, bias: found.bias ?? null } : found;
  const { log10, relativeError } = estimate;
  return warned(
    estimate,
    secondOpinion && log10 !== null ? checkOpinion(log10, relativeError ?? 0, secondOpinion) : null,
    ...doubts.map((doubt) => ({ scope: "output", ...doubt, severity: "caution" }) as const),
    ...(scenario ? checkScenario(tally, index, estimate, Boolean(secondOpinion)) : []),
  );
}
