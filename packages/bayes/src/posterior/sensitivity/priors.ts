import {
  estimateOutput,
  NO_ESTIMATE,
  warned,
  weightDiagnostics,
  type Density,
  type Diagnostics,
  type Distribution,
  type Estimate,
  type Warning,
} from "@is/core";
import { weightedSd } from "@is/core/summaries";
import { sumOf, type Points } from "@is/math";
import { warning } from "../../warnings.js";
import { logEvidenceEstimate, probabilityEstimate, type Entry } from "../estimates.js";
import { logDensityOf } from "../learning/target.js";
import { OUTPUT } from "../sampler.js";
import { widened, wideningNear } from "./near-limit.js";
import { hasWeight, usableDraws, type Sample, type Section } from "./sample.js";

export interface OtherPrior {
  readonly name: string;
  readonly joint: Density;
  /** At most this much of it lies on values that the run's own prior rules out. */
  readonly uncovered: number;
}

export type PriorDetails = Pick<Diagnostics, "ess" | "paretoK"> & Pick<OtherPrior, "uncovered">;

/** Each check gives `caution` past the first limit, and `unreliable` past the second. */
const LIMITS = { uncovered: [1e-12, 1e-6], ess: [200, 30], paretoK: [0.5, 0.7] } as const;
/** With this share of the draws still effective, a high k is a bounded weight's sparse shoulder. */
const EVEN_SHARE = 0.2;
const RUN_ALONE = "Put this prior under parameters and run it on its own.";

/** The probability that `others` give to values outside the ranges of `own`, by the union bound. */
export function uncoveredBy(own: readonly Distribution[], others: readonly Distribution[]): number {
  const masses = others.map((other, j) => {
    const [least, most] = own[j].support;
    const below = other.support[0] < least ? other.cdf(least) : 0;
    return below + (other.support[1] > most ? other.survival(most) : 0);
  });
  return Math.min(1, sumOf(masses));
}

function doubtsOf({ name, uncovered }: OtherPrior, health: Diagnostics, count: number): Warning[] {
  const doubts: Warning[] = [];
  const add = (isGrave: boolean, code: keyof typeof warning.scopes, evidence: string): void => {
    const severity = isGrave ? "unreliable" : "caution";
    doubts.push(warning(code, severity, `The prior ${name} ${evidence} ${RUN_ALONE}`));
  };
  const [ess, k] = [health.ess ?? 0, health.paretoK ?? 0];
  if (uncovered > LIMITS.uncovered[0])
    add(
      uncovered > LIMITS.uncovered[1],
      "missed-support",
      `gives probability ${uncovered.toPrecision(2)} to values that the run's prior rules out, so no draw has them.`,
    );
  if (ess < LIMITS.ess[0])
    add(
      ess < LIMITS.ess[1],
      "far-target",
      `leaves about ${Math.round(ess)} effective draws of ${count}, and ${LIMITS.ess[0]} are needed. ` +
        "The error bar shrinks as the draws that matter go missing.",
    );
  if (k > LIMITS.paretoK[0] && ess < EVEN_SHARE * count)
    add(
      k > LIMITS.paretoK[1],
      "heavy-reweighting",
      `gives weights with a heavy tail (Pareto k is ${k.toFixed(2)}, above ${LIMITS.paretoK[0]}): ` +
        "its posterior reaches beyond the draws.",
    );
  return doubts;
}

/** The outputs to estimate again, and the events' names. */
export interface Wanted {
  readonly quantities: readonly string[];
  readonly events: readonly string[];
}

function reweighted(sample: Sample, logWeights: Float64Array, { quantities, events }: Wanted) {
  const sides = events.flatMap((name) => [OUTPUT.event(name), OUTPUT.complement(name)]);
  const outputs = Object.fromEntries([
    ...[...quantities, ...sides].map((name) => [name, sample.column(name)] as const),
    [OUTPUT.one, new Float64Array(logWeights.length).fill(1)] as const,
  ]);
  const tally = hasWeight(logWeights) ? sample.retally(logWeights, outputs) : null;
  const widening = wideningNear(LIMITS.ess[0], logWeights);
  const entries: Entry[] = [];
  const add = (key: string, estimate: Estimate, least = -Infinity, most = Infinity): void => {
    entries.push([key, widened(estimate, widening, [least, most])]);
  };
  for (const name of quantities) {
    const mean = tally ? estimateOutput(tally, name) : NO_ESTIMATE;
    const sd = tally ? weightedSd(tally, name) : NO_ESTIMATE;
    add(`mean@${name}`, sd.value ? { ...mean, scale: sd.value } : mean);
    add(`sd@${name}`, sd, 0);
  }
  for (const name of events)
    add(`probability@${name}`, tally ? probabilityEstimate(tally, name) : NO_ESTIMATE, 0, 1);
  add("logEvidence", tally ? logEvidenceEstimate(tally) : NO_ESTIMATE);
  const health = tally ? weightDiagnostics(tally) : { ess: 0, paretoK: null, meanWeight: null };
  return { entries, health };
}

/**
 * Means, sds, probabilities and the evidence under other priors, by multiplying each weight by the ratio of the
 * priors (Stewart 1979; Hesterberg 1988, §4.3.2). The likelihood is not evaluated again.
 */
export function underOtherPriors(
  sample: Sample,
  priors: readonly OtherPrior[],
  run: Wanted & { natural: Points; logPrior: Float64Array },
): Section {
  const estimates: Entry[] = [];
  const notes: string[] = [];
  const details = priors.map((prior): [string, PriorDetails] => {
    const other = logDensityOf(prior.joint, run.natural);
    const usable = usableDraws(
      sample.logWeights,
      (i) => Number.isFinite(run.logPrior[i]) && other[i] < Infinity,
    );
    const logWeights = usable.logWeights.map((log, i) =>
      log > -Infinity ? log + (other[i] - run.logPrior[i]) : log,
    );
    const { entries, health } = reweighted(sample, logWeights, run);
    const doubts = doubtsOf(prior, health, logWeights.length);
    for (const [key, own] of entries) {
      const judged = warned(own, ...doubts, usable.doubt);
      estimates.push([`${key}@${prior.name}`, { ...judged, incidental: true }]);
    }
    if (doubts.some(({ severity }) => severity === "unreliable"))
      notes.push(`These draws cannot answer for the prior ${prior.name}. ${RUN_ALONE}`);
    return [prior.name, { ess: health.ess, paretoK: health.paretoK, uncovered: prior.uncovered }];
  });
  return {
    estimates: Object.fromEntries(estimates),
    notes,
    details: { priors: Object.fromEntries(details) },
  };
}
