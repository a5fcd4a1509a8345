import { clamp, InputError } from "@is/math";
import { estimateOutput } from "../by-name/estimate-output.js";
import type { Density, Proposal } from "../contracts/density.js";
import type { Estimate } from "../contracts/estimate.js";
import type { PointSampler } from "../contracts/sampler.js";
import { outputIndex } from "../estimators/estimate-mean.js";
import { estimateFrom, NO_ESTIMATE, noEstimate } from "../estimators/from-fit.js";
import { termsFrom, type Terms } from "../numbers.js";
import { logWeights } from "../proposals/log-weights.js";
import { drawsOf, samplingError } from "../tally/draws.js";
import { tallyDraws } from "../tally/given.js";
import type { Tally } from "../tally/tally.js";
import { flagged } from "../warnings.js";
import { append } from "./append.js";

/** A proposal that was not used. */
export interface Candidate {
  readonly name: string;
  /** The default is the sampler's own. */
  readonly proposal?: Proposal;
  /** The share of the target mixed in, as a stratum. The default is 0. */
  readonly defensive?: number;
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

/**
 * How many times more draws plain Monte Carlo would need than the candidate's integration estimate.
 * With the candidate's weight V, its mean square is E[W·V·h²] over this run (Hesterberg 1988, §4.4).
 * Stratifying a defensive share λ takes off λ/(1 − λ) · (E[W·V·h] − μ)². The error is the delta method's.
 */
export function estimateEfficiency(
  tally: Tally,
  output: string | number,
  { name, defensive: share = 0 }: Candidate,
): Estimate {
  const { values, mass } = drawsOf(tally, outputIndex(tally, output));
  const { logWeights: logW, values: own } = drawsOf(tally, outputIndex(tally, columnOf(name)));
  const isHit = (i: number): boolean => logW[i] > -Infinity && values[i] !== 0;
  if (!values.some((_, i) => isHit(i)))
    return cannotTell(NO_ESTIMATE, "unreliable", "it has no hits");
  if (share === 0 && own.some((log, i) => log === BEYOND && isHit(i)))
    return noEstimate(
      "missed-support",
      "That proposal never draws some values that matter, so it would be biased. Set defensive above 0.",
    );
  const logV =
    share === 0
      ? own
      : own.map((log) =>
          log < 0
            ? log - Math.log(share * Math.exp(log) + 1 - share)
            : -Math.log(share + (1 - share) * Math.exp(-log)),
        );
  const logTerms = (power: number, weighted: boolean): Float64Array =>
    logW.map((log, i) =>
      isHit(i) ? log + power * Math.log(Math.abs(values[i])) + (weighted ? logV[i] : 0) : -Infinity,
    );
  const logSquares = logTerms(2, true);
  const [square, plainSquare] = [logSquares, logTerms(2, false)].map((logs) =>
    termsFrom(logs, mass),
  );
  const [mean, inTarget] = [false, true].map((weighted) =>
    termsFrom(logTerms(1, weighted), mass, values),
  );

  // Each variance is in the units of its own mean square.
  const root = (part: Terms, unit: Terms): number => Math.exp(part.logScale - unit.logScale / 2);
  const [toPlain, toOwn, targetToOwn] = [
    root(mean, plainSquare),
    root(mean, square),
    root(inTarget, square),
  ];
  const odds = share / (1 - share);
  const gap = inTarget.mean * targetToOwn - mean.mean * toOwn;
  const plain = plainSquare.mean - (mean.mean * toPlain) ** 2;
  const variance = square.mean - (mean.mean * toOwn) ** 2 - odds * gap ** 2;
  if (!(plain > 0 && variance > 0))
    return cannotTell(NO_ESTIMATE, "unreliable", "a variance is lost in the noise of the mean");
  const influence = mean.terms.map((term, i) => {
    const ofPlain = plainSquare.terms[i] - 2 * mean.mean * toPlain ** 2 * term;
    const ofGap = inTarget.terms[i] * targetToOwn - term * toOwn;
    const ofOwn = square.terms[i] - 2 * mean.mean * toOwn ** 2 * term - 2 * odds * gap * ofGap;
    return ofPlain / plain - ofOwn / variance;
  });
  const error = samplingError(tally, influence);
  const logScale = Math.log(plain / variance) + plainSquare.logScale - square.logScale;
  const estimate = estimateFrom({ ...error, value: 1, logScale }, [0, Infinity]);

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
