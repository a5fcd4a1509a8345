import { estimateFrom, InputError, warned, type Estimate, type Warning } from "@is/core";
import { sumOf } from "@is/math";
import { warning } from "../warnings.js";
import { varianceOf } from "./chains.js";
import { pointwise, type LeftOut, type LooDraws } from "./pointwise.js";

/** With fewer effective draws, an error bar is itself too uncertain to trust. */
const FEWEST_EFFECTIVE = 100;
const MOST_LISTED = 8;

/** The lists have an entry for each observation. */
export type LooDetails = {
  readonly draws: number;
  readonly observations: number;
  /** Standard errors over observations, which more draws do not shrink. Null for a single one. */
  readonly elpdDataError: number | null;
  readonly pLooDataError: number | null;
  /** Null where the tail is too short or too tied to fit. */
  readonly paretoK: (number | null)[];
  readonly threshold: number;
  /** The observations, counted from 1, that the draws cannot leave out reliably. */
  readonly flagged: number[];
  readonly pointwise: Readonly<Record<Exclude<keyof LeftOut, "paretoK">, number[]>>;
};

export interface LeaveOneOut {
  readonly estimates: { readonly elpd: Estimate; readonly pLoo: Estimate };
  readonly notes: string[];
  readonly details: LooDetails;
}

/** The standard error of a sum over observations, seen as a sample of possible data. */
export const dataErrorOf = (values: readonly number[]): number | null =>
  values.length < 2 ? null : Math.sqrt(values.length * varianceOf(values));

/** An estimate on the log scale, where errors are judged against 1. */
export function logScaleEstimate(value: number, stdError: number): Estimate {
  return { ...estimateFrom({ value, stdError }), scale: 1 };
}

/** The first few items, and a count of the rest. */
export const listed = (items: readonly unknown[], most: number): string =>
  items.slice(0, most).join(", ") + (items.length > most ? ` and ${items.length - most} more` : "");

const named = (numbers: readonly number[]): string =>
  `observation${numbers.length > 1 ? "s" : ""} ${listed(numbers, MOST_LISTED)}`;

/** The observations whose weights have too heavy a tail, or else too few effective draws. */
function doubtOf(flagged: number[], scarce: number[], threshold: number): Warning | false {
  const heavy =
    `Pareto k is above ${threshold.toFixed(2)}, or cannot be fitted, for ${named(flagged)}: ` +
    `elpd is likely too high. ${threshold < 0.7 ? "Use more draws, refit" : "Refit"} ` +
    "without each such observation, or use K-fold cross-validation.";
  if (flagged.length > 0) return warning("heavy-tail", "unreliable", heavy);
  const few =
    `Fewer than ${FEWEST_EFFECTIVE} draws are effective for ${named(scarce)}. ` +
    "Use more draws, and check that any Markov chains have mixed.";
  return scarce.length > 0 && warning("few-effective-draws", "caution", few);
}

/** A sampler that stops early has often met a part of the posterior that it cannot handle. */
function unequal(chains: readonly number[] = []): Warning | false {
  const message =
    `The chains have unequal lengths (${listed(chains, MOST_LISTED)} draws), so some may have been ` +
    "cut off, and the posterior not fully explored. Let every chain finish.";
  return new Set(chains).size > 1 && warning("unequal-chains", "caution", message);
}

/** Pareto-smoothed leave-one-out cross-validation. Each `stdError` is the error from simulation. */
export function leaveOneOut(input: LooDraws): LeaveOneOut {
  const { observations } = input;
  if (!(observations >= 1)) throw new InputError("Leave-one-out needs at least one observation.");
  const { draws, points, stdErrors } = pointwise(input);
  const threshold = Math.min(1 - 1 / Math.log10(draws), 0.7);
  const column = (key: keyof LooDetails["pointwise"]): number[] => points.map((p) => p[key]);
  const where = (test: (point: LeftOut) => boolean): number[] =>
    points.flatMap((point, i) => (test(point) ? [i + 1] : []));
  const isScarce = ({ ess }: LeftOut): boolean => ess < FEWEST_EFFECTIVE;
  const flagged = where((p) => (p.paretoK === null ? isScarce(p) : p.paretoK > threshold));
  const doubt = doubtOf(flagged, where(isScarce), threshold);
  const judged = (key: "elpd" | "pLoo"): Estimate =>
    warned(logScaleEstimate(sumOf(column(key)), stdErrors[key]), doubt, unequal(input.chains));

  const [elpd, pLoo] = [column("elpd"), column("pLoo")];
  const elpdDataError = dataErrorOf(elpd);
  return {
    estimates: { elpd: judged("elpd"), pLoo: judged("pLoo") },
    notes:
      elpdDataError === null
        ? []
        : [
            `Over the ${observations} observations, elpd has a standard error of ` +
              `${elpdDataError.toFixed(2)}. The error beside it is from simulation alone.`,
          ],
    details: {
      draws,
      observations,
      elpdDataError,
      pLooDataError: dataErrorOf(pLoo),
      paretoK: points.map(({ paretoK }) => paretoK),
      threshold,
      flagged,
      pointwise: {
        elpd,
        pLoo,
        stdError: column("stdError"),
        ess: column("ess"),
        relativeEfficiency: column("relativeEfficiency"),
      },
    },
  };
}
