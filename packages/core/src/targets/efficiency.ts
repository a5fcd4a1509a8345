import { clamp, InputError } from "@is/math";
import { estimateOutput } from "../by-name/estimate-output.js";
import type { Density, Proposal } from "../contracts/density.js";
import type { Estimate } from "../contracts/estimate.js";
import type { PointSampler } from "../contracts/sampler.js";
import { outputIndex } from "../estimators/estimate-mean.js";
import { estimateFrom, NO_ESTIMATE, noEstimate } from "../estimators/from-fit.js";
import { logWeights } from "../proposals/log-weights.js";
import { unknownName } from "../suggest.js";
import { drawsOf, samplingError } from "../tally/draws.js";
import { tallyDraws } from "../tally/given.js";
import type { Tally } from "../tally/tally.js";
import { flagged } from "../warnings.js";
import { append } from "./append.js";
import { centredGain } from "./centred-gain.js";
import { integrationGain, type Gain } from "./gains.js";

const ratedEstimators = ["integration", "ratio", "regression"] as const;

/** A proposal that was not used. */
export interface Candidate {
  readonly name: string;
  /** The default is the sampler's own. */
  readonly proposal?: Proposal;
  /** The share of the target mixed in, as a stratum. The default is 0. */
  readonly defensive?: number;
  /** The estimator that it would be used with. The default is integration. */
  readonly estimator?: (typeof ratedEstimators)[number];
  /** Its probability of points that the target rules out. If known, it sharpens the regression's rating. */
  readonly uncovered?: number;
}

/** Stands for an infinite log weight, as outputs must be finite. */
const BEYOND = 1e9;
/** The relative errors past which an efficiency is `caution`, and `unreliable`. */
const VAGUE = [0.2, 0.5] as const;

const columnOf = (name: string): string => `\0candidate ${name}`;

/** Keeps the draws, with the log weight that each candidate gives them, for `estimateEfficiency`. */
export function withCandidates(
  sampler: PointSampler,
  { target, candidates }: { readonly target: Density; readonly candidates: readonly Candidate[] },
): PointSampler {
  if (sampler.normalization === "unnormalized" || !target.normalized)
    throw new InputError("An efficiency needs a normalised target.", ["target"]);
  const ratios = candidates.map(({ name, proposal, defensive = 0 }) => {
    if (!(defensive >= 0 && defensive < 1))
      throw new InputError(`Give a share from 0 to below 1; got ${defensive}.`, [
        name,
        "defensive",
      ]);
    return proposal && logWeights(target, proposal);
  });
  const outputs = candidates.map(({ name }) => ({ name: columnOf(name) }));
  const extended = append(sampler, outputs, 20 * outputs.length, (points, batch, added) =>
    added.outputs.forEach((column, c) => {
      if (ratios[c]) ratios[c](points, column);
      else column.set(batch.logWeights[0]);
      for (let i = 0; i < column.length; i++) column[i] = clamp(column[i], -BEYOND, BEYOND);
    }),
  );
  return { ...extended, keepDraws: true };
}

const cannotTell = (estimate: Estimate, verdict: "caution" | "unreliable", why: string): Estimate =>
  flagged(
    estimate,
    "cannot-tell",
    verdict,
    `This run cannot tell that proposal's efficiency: ${why}. Use more samples, or try the proposal itself.`,
  );

/** The log weights of a proposal that is mixed with a share of the target, from those without. */
const defended = (logWeights: Float64Array, share: number): Float64Array =>
  logWeights.map((log) =>
    log < 0
      ? log - Math.log(share * Math.exp(log) + 1 - share)
      : -Math.log(share + (1 - share) * Math.exp(-log)),
  );

function judged(tally: Tally, { logGain, influence, logSquares }: Gain): Estimate {
  const error = samplingError(tally, influence);
  const estimate = estimateFrom({ ...error, value: 1, logScale: logGain }, [0, Infinity]);

  const ones = new Float64Array(tally.count).fill(1);
  const { verdict, diagnostics } = estimateOutput(
    tallyDraws({ logWeights: logSquares, outputs: { ones }, normalization: "partial" }),
    0,
  );
  if (verdict !== "ok" && diagnostics)
    return cannotTell(
      estimate,
      verdict,
      "its variance comes from a few draws, and may be far larger or infinite",
    );
  const relative = error.stdError ?? 0;
  if (relative <= VAGUE[0]) return estimate;
  const why = `the error is ${Math.round(100 * relative)}% of the value`;
  return cannotTell(estimate, relative > VAGUE[1] ? "unreliable" : "caution", why);
}

/**
 * How many times more draws plain Monte Carlo would need than the candidate, with its estimator
 * (Hesterberg 1988, §4.4.1). The error is the delta method's.
 */
export function estimateEfficiency(
  tally: Tally,
  output: string | number,
  candidate: Candidate,
): Estimate {
  const { name, defensive: share = 0, estimator = "integration", uncovered } = candidate;
  if (!ratedEstimators.includes(estimator))
    throw unknownName("estimator", estimator, ratedEstimators, [name, "estimator"]);
  if (uncovered !== undefined && !(uncovered >= 0 && uncovered <= 1))
    throw new InputError(`Give a probability; got ${uncovered}.`, [name, "uncovered"]);
  const { values, mass } = drawsOf(tally, outputIndex(tally, output));
  const { logWeights: logW, values: own } = drawsOf(tally, outputIndex(tally, columnOf(name)));
  const isHit = (i: number): boolean => logW[i] > -Infinity && values[i] !== 0;
  if (!values.some((_, i) => isHit(i)))
    return cannotTell(NO_ESTIMATE, "unreliable", "it has no hits");
  const usesAllWeights = estimator !== "integration";
  if (usesAllWeights && tally.layout.normalization === "partial")
    return cannotTell(NO_ESTIMATE, "unreliable", "its draws cover only part of the target");
  const matters = usesAllWeights ? (i: number): boolean => logW[i] > -Infinity : isHit;
  if (share === 0 && own.some((log, i) => log === BEYOND && matters(i)))
    return noEstimate(
      "missed-support",
      "That proposal never draws some values that matter, so it would be biased. Set defensive above 0.",
    );
  const draws = { logW, logV: share === 0 ? own : defended(own, share), values, mass };
  const odds = share / (1 - share);
  // The run's own draws show whether its own proposal strays outside the target.
  const outside = uncovered ?? (candidate.proposal || logW.includes(-Infinity) ? undefined : 0);
  const covered = outside === undefined ? undefined : 1 - (1 - share) * outside;
  const gain = usesAllWeights
    ? centredGain(draws, estimator, { odds, covered })
    : integrationGain(draws, odds);
  if (!gain)
    return cannotTell(NO_ESTIMATE, "unreliable", "a variance is lost in the noise of the mean");
  const estimate = judged(tally, gain);
  if (!usesAllWeights || estimate.verdict === "unreliable") return estimate;
  // These variances are centred on this run's own ratio estimate.
  const { verdict } = estimateOutput(tally, output, { estimator: "ratio" });
  if (verdict === "ok" || verdict === estimate.verdict) return estimate;
  return cannotTell(estimate, verdict, "its own ratio estimate is in doubt");
}
