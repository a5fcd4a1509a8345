import { estimateFrom, InputError, withWarning, type Estimate } from "@is/core";
import { sumOf } from "@is/math";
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

function listed(numbers: readonly number[]): string {
  const more = numbers.length > MOST_LISTED ? ` and ${numbers.length - MOST_LISTED} more` : "";
  return `observation${numbers.length > 1 ? "s" : ""} ${numbers.slice(0, MOST_LISTED).join(", ")}${more}`;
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
  const scarce = where(isScarce);

  function judged(key: "elpd" | "pLoo"): Estimate {
    const estimate = logScaleEstimate(sumOf(column(key)), stdErrors[key]);
    if (flagged.length > 0)
      return withWarning(estimate, "unreliable", {
        code: "heavy-tail",
        message:
          `Pareto k is above ${threshold.toFixed(2)}, or cannot be fitted, for ${listed(flagged)}: ` +
          `elpd is likely too high. ${threshold < 0.7 ? "Use more draws, refit" : "Refit"} ` +
          "without each such observation, or use K-fold cross-validation.",
      });
    if (scarce.length === 0) return estimate;
    return withWarning(estimate, "caution", {
      code: "few-effective-draws",
      message:
        `Fewer than ${FEWEST_EFFECTIVE} draws are effective for ${listed(scarce)}. ` +
        "Use more draws, and check that any Markov chains have mixed.",
    });
  }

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
