import { estimateFrom, estimateOutput, NO_ESTIMATE, warned, type Estimate } from "@is/core";
import { largest, normalised } from "@is/math";
import { listed } from "../../loo/psis.js";
import { warning } from "../../warnings.js";
import { usableDraws, type Sample, type Section } from "./sample.js";

/** Slopes in the log of a factor's power: of the mean, in sds, and of the log of the sd. */
interface Slopes {
  readonly mean: Estimate;
  readonly logSd: Estimate;
}

type Brief = Pick<Estimate, "value" | "stdError" | "verdict">;
export type ScalingDetails = { conflict: boolean; logSdByPrior: Brief; logSdByLikelihood: Brief };

interface Leaning {
  readonly name: string;
  readonly prior: Slopes;
  readonly likelihood: Slopes;
}

/**
 * For a normal prior and likelihood whose centres are t joint sds apart, the two slopes of the mean
 * are opposite and at most t/2 in size. So slopes beyond ±1 mean that t is above 2.
 */
const CONFLICT = 1;
const LEANING = 0.2;
/** There, too, the prior's slope of the log sd is −½ × its share of the posterior's precision. */
const MOSTLY_PRIOR = 0.25;
const MOST_NAMED = 6;

const EXACTLY_ZERO = estimateFrom({ value: 0, stdError: 0 });
const NO_SPREAD =
  "The draws show no spread in this quantity, so a slope in posterior sds has no meaning. " +
  "Use more samples, or leave a constant out.";

function meanOf(shares: Float64Array, term: (draw: number) => number): number {
  let sum = 0;
  for (let i = 0; i < shares.length; i++) if (shares[i] > 0) sum += shares[i] * term(i);
  return sum;
}

/** Deviations from the weighted mean: exactly 0 for a constant, and where there is no weight. */
function centred(shares: Float64Array, values: Float64Array): Float64Array {
  const origin = values[shares.indexOf(largest(shares))];
  const offset = meanOf(shares, (i) => values[i] - origin);
  return values.map((value, i) => (shares[i] > 0 ? value - origin - offset : 0));
}

/**
 * With z the standardised quantity and c the centred log of the factor, the slopes are E[z·c] and
 * E[(z² − 1)·c]/2. The further terms have mean 0, and carry the errors of the mean and sd within z.
 */
function slopesOf(
  tallyOf: (outputs: Record<string, Float64Array>) => ReturnType<Sample["retally"]>,
  shares: Float64Array,
  z: Float64Array,
  c: Float64Array,
): Slopes {
  if (c.every((value) => value === 0)) return { mean: EXACTLY_ZERO, logSd: EXACTLY_ZERO };
  const shift = meanOf(shares, (i) => z[i] * c[i]);
  const stretch = meanOf(shares, (i) => (z[i] ** 2 - 1) * c[i]) / 2;
  const tally = tallyOf({
    mean: z.map((x, i) => x * c[i] - (shift * (x * x - 1)) / 2),
    logSd: z.map((x, i) => (x * x - 1) * (c[i] / 2 - stretch) - shift * x),
  });
  return { mean: estimateOutput(tally, "mean"), logSd: estimateOutput(tally, "logSd") };
}

/** The end of the interval nearer to 0, or 0 if it spans 0 or cannot be trusted. */
function surely({ interval, verdict }: Estimate): number {
  if (!interval || verdict === "unreliable") return 0;
  return Math.max(interval[0], 0) + Math.min(interval[1], 0);
}

function isInConflict({ prior, likelihood }: Leaning): boolean {
  const [a, b] = [surely(prior.mean), surely(likelihood.mean)];
  return a * b < 0 && Math.min(Math.abs(a), Math.abs(b)) > CONFLICT;
}

function notesOn(leanings: readonly Leaning[]): string[] {
  const note = (test: (each: Leaning) => boolean, sentence: (names: string) => string) => {
    const names = leanings.filter(test).map(({ name }) => name);
    return names.length > 0 ? [sentence(listed(names, MOST_NAMED))] : [];
  };
  return [
    ...note(
      isInConflict,
      (names) =>
        `The prior and the data conflict over ${names}: they pull the mean in opposite ` +
        `directions, each by more than ${CONFLICT} sd. Check the prior, or give it heavier tails.`,
    ),
    ...note(
      (each) => !isInConflict(each) && Math.abs(surely(each.prior.mean)) > LEANING,
      (names) => `The prior moves the mean of ${names}. Compare others with priors.`,
    ),
    ...note(
      ({ prior, likelihood }) =>
        surely(prior.logSd) < Math.min(-MOSTLY_PRIOR, likelihood.logSd.value ?? 0),
      (names) => `The prior does more than the data to narrow ${names}.`,
    ),
  ];
}

/**
 * Power-scaling (Kallioinen and others, 2023). Raising a factor p of the posterior to the power α
 * moves a mean at the rate d mean / d log α = Cov(quantity, log p), at α = 1.
 */
export function powerScaling(
  sample: Sample,
  run: { logPrior: Float64Array; logLikelihood: Float64Array; quantities: readonly string[] },
): Section {
  const { logWeights, doubt } = usableDraws(sample.logWeights, (i) =>
    Number.isFinite(run.logPrior[i]),
  );
  const shares = normalised(logWeights).weights;
  const factors = [run.logPrior, run.logLikelihood].map((logs) => centred(shares, logs));
  const finish = (slope: Estimate): Estimate => ({
    ...warned(slope, doubt),
    scale: 1,
    incidental: true,
  });
  const unknown = warned(NO_ESTIMATE, warning("no-spread", "unreliable", NO_SPREAD));

  const leanings = run.quantities.map((name): Leaning => {
    const deviations = centred(shares, sample.column(name));
    const sd = Math.sqrt(meanOf(shares, (i) => deviations[i] ** 2));
    const z = deviations.map((deviation) => deviation / sd);
    const [prior, likelihood] = factors.map((c): Slopes => {
      const { mean, logSd } =
        sd > 0 && sd < Infinity
          ? slopesOf((outputs) => sample.retally(logWeights, outputs), shares, z, c)
          : { mean: unknown, logSd: unknown };
      return { mean: finish(mean), logSd: finish(logSd) };
    });
    return { name, prior, likelihood };
  });

  const brief = ({ value, stdError, verdict }: Estimate) => ({ value, stdError, verdict });
  const details = leanings.map((each): [string, ScalingDetails] => [
    each.name,
    {
      conflict: isInConflict(each),
      logSdByPrior: brief(each.prior.logSd),
      logSdByLikelihood: brief(each.likelihood.logSd),
    },
  ]);
  return {
    estimates: Object.fromEntries(
      leanings.flatMap(({ name, prior, likelihood }) => [
        [`priorSensitivity@${name}`, prior.mean],
        [`likelihoodSensitivity@${name}`, likelihood.mean],
      ]),
    ),
    notes: notesOn(leanings),
    details: { powerScaling: Object.fromEntries(details) },
  };
}
