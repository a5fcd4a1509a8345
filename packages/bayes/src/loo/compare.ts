import { derive, warned, type Estimate } from "@is/core";
import { sumOf } from "@is/math";
import { warning } from "../warnings.js";
import { dataErrorOf, logScaleEstimate, type LeaveOneOut } from "./psis.js";

export interface Fit extends LeaveOneOut {
  readonly name: string;
}

/** A model's elpd less the best model's, with the standard error of that over observations. */
export interface Standing {
  readonly model: string;
  readonly difference: number;
  readonly dataError: number | null;
  /** Why `dataError` may mislead. Absent for the best model, and where there is no such reason. */
  readonly caveat?: keyof typeof CAVEATS;
}

/** The limits of `diag_diff` in R's loo, which gives the first that applies. */
const FEWEST_OBSERVATIONS = 100;
const LEAST_DIFFERENCE = 4;

const CAVEATS = {
  "few-observations":
    `With under ${FEWEST_OBSERVATIONS} observations that error tends to be too small: ` +
    "double it to be safe.",
  "similar-predictions":
    `Models under ${LEAST_DIFFERENCE} apart predict very similarly, and the error of their ` +
    "difference can be far from normal: treat them as equally good.",
};

function caveatOf(observations: number, difference: number): Pick<Standing, "caveat"> {
  if (observations < FEWEST_OBSERVATIONS) return { caveat: "few-observations" };
  return Math.abs(difference) < LEAST_DIFFERENCE ? { caveat: "similar-predictions" } : {};
}

/** The fits are independent, and the difference is only as sound as both. */
function differenceOf(fit: Fit, best: Fit, value: number): Estimate {
  const stdError = Math.hypot(...[fit, best].map(({ estimates }) => estimates.elpd.stdError ?? 0));
  const difference = logScaleEstimate(value, stdError);
  const doubtful = [fit, best].filter(({ estimates }) => estimates.elpd.verdict !== "ok");
  if (doubtful.length === 0) return difference;
  const { verdict } = derive(difference, [fit.estimates.elpd, best.estimates.elpd]);
  const names = doubtful.map(({ name }) => `elpd@${name}`).join(" and ");
  const message = `This rests on ${names}: see the warning there.`;
  return warned(difference, warning("doubtful-elpd", verdict, message));
}

function describe({ model, difference, dataError, caveat }: Standing, best: string): string {
  const gap = `${model} is ${Math.abs(difference).toFixed(2)} below ${best} in elpd`;
  if (dataError === null) return `${gap}.`;
  const reading = -difference > 2 * dataError ? "" : ", which is too close to call";
  return `${gap}, with a standard error over observations of ${dataError.toFixed(2)}${reading}.${caveat ? ` ${CAVEATS[caveat]}` : ""}`;
}

/** Ranks models by elpd. Differences are paired by observation, which removes their shared noise. */
export function compare(fits: readonly Fit[]): {
  estimates: Record<string, Estimate>;
  notes: string[];
  comparison: Standing[];
} {
  const elpdOf = (fit: Fit): number[] => fit.details.pointwise.elpd;
  const ranked = fits.toSorted((a, b) => sumOf(elpdOf(b)) - sumOf(elpdOf(a)));
  const [best] = ranked;
  const comparison = ranked.map((fit): Standing => {
    const gaps = elpdOf(fit).map((elpd, i) => elpd - elpdOf(best)[i]);
    const difference = sumOf(gaps);
    const caveat = fit === best ? {} : caveatOf(gaps.length, difference);
    return { model: fit.name, difference, dataError: dataErrorOf(gaps), ...caveat };
  });
  const estimates: Record<string, Estimate> = {};
  for (const [rank, fit] of ranked.entries()) {
    estimates[`elpd@${fit.name}`] = fit.estimates.elpd;
    estimates[`pLoo@${fit.name}`] = fit.estimates.pLoo;
    if (rank > 0)
      estimates[`difference@${fit.name}`] = differenceOf(fit, best, comparison[rank].difference);
  }
  return { estimates, comparison, notes: comparison.slice(1).map((s) => describe(s, best.name)) };
}
