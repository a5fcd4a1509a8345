import { dot, largest } from "@is/math";
import { termsFrom } from "../numbers.js";
import type { Gain, RatedDraws } from "./gains.js";

/** Weights whose mean square is within this of 1 are equal but for rounding. */
const ROUNDING = 1e-12;

function logMean(logs: Float64Array, mass: Float64Array): number {
  const { mean, logScale } = termsFrom(logs, mass);
  return Math.log(mean) + logScale;
}

/** The sign and the log size of each h − μ, for weights of mean 1. */
function deviations(logW: Float64Array, values: Float64Array, mass: Float64Array) {
  // Measured from the heaviest draw, a mean within rounding of 0 or of 1 keeps its digits.
  const pivot = values[logW.indexOf(largest(logW))];
  const rest = values.map((value, i) => (logW[i] > -Infinity ? value - pivot : 0));
  const logTerms = rest.map((value, i) => logW[i] + Math.log(Math.abs(value)));
  const { mean, logScale } = termsFrom(logTerms, mass, rest);
  const [centre, logCentre] = [mean * Math.exp(logScale), Math.log(Math.abs(mean)) + logScale];
  return {
    signs: rest.map((value) => Math.sign(value === 0 ? -mean : value - centre)),
    logSizes: rest.map((value) => (value === 0 ? logCentre : Math.log(Math.abs(value - centre)))),
  };
}

/** Terms of the means of 1, d, V, V·d, V·d² and 1/V under the target, where d = h − μ. */
type Columns = Readonly<Record<"w" | "wd" | "wv" | "wvd" | "wvdd" | "wOverV", Float64Array>>;

/** A mean of 1/V this many standard errors from its known value shows that the run misses much of the candidate. */
const SLACK = 3;

/**
 * The terms of E[V], from which the regression's slope takes the variance of V. Where the mean of
 * 1/V is known, as `covered`, it serves as a control variate. That turns the variance into the sum
 * of squares in (4.57), which stays accurate when the regression leaves almost nothing.
 */
function controlTerms({ w, wOverV }: Columns, mass: Float64Array, covered?: number) {
  if (covered === undefined) return null;
  const terms = wOverV.map((term, i) => term - covered * w[i]);
  const gap = dot(mass, terms);
  const errors = terms.map((term, i) => mass[i] * (term - gap * w[i]));
  return Math.abs(gap) <= SLACK * Math.sqrt(dot(errors, errors)) ? terms : null;
}

/**
 * The variance as a share of E[V·d²], with each draw's influence on its log, and the logs of its terms.
 * `pull` × E[V·d] is taken off, and a regression's `pull` is also its slope less μ.
 */
function varianceOf(
  columns: Columns,
  mass: Float64Array,
  odds: number | null,
  control: Float64Array | null,
) {
  const { w, wd, wv, wvd, wvdd } = columns;
  const [covariance, meanV] = [dot(mass, wvd), dot(mass, wv)];
  const spreads = wv.map((term, i) => term - w[i] + (control?.[i] ?? 0));
  const spread = dot(mass, spreads);
  const slope = odds === null && Math.abs(spread) > ROUNDING ? covariance / spread : 0;
  const pull = odds === null ? slope : odds * covariance;
  const variance = 1 - pull * covariance;
  if (!(variance > 0 && meanV < Infinity) || (slope !== 0 && spread < 0)) return null;
  const influence = w.map((weight, i) => {
    const ofSquare = wvdd[i] - weight - 2 * covariance * wd[i];
    const ofCovariance = wvd[i] - covariance * weight - meanV * wd[i];
    return (
      (ofSquare - 2 * pull * ofCovariance + slope ** 2 * (spreads[i] - spread * weight)) / variance
    );
  });
  const logSquares = wvdd.map((square, i) => {
    const rest = control ? 2 * slope * wd[i] + slope ** 2 * (columns.wOverV[i] - 2 * w[i]) : 0;
    return Math.log(Math.max(0, square - 2 * slope * wvd[i] + slope ** 2 * wv[i] + rest));
  });
  return { variance, influence, logSquares };
}

/**
 * With d = h − μ, the ratio estimate's variance is the target's mean of V·d² (4.54), and stratifying
 * takes off `odds` × E[V·d]². The regression's slope is μ + E[V·d] / (E[V] − 1) (4.57), with or
 * without strata, and takes off E[V·d]² / (E[V] − 1) (4.56). Every mean is a ratio estimate, so a
 * constant added to h changes nothing. Null if a variance comes out as 0 or less.
 */
export function centredGain(
  { logW: rawLogW, logV, values, mass }: RatedDraws,
  estimator: "ratio" | "regression",
  { odds, covered }: { readonly odds: number; readonly covered?: number },
): Gain | null {
  const logMeanWeight = logMean(rawLogW, mass);
  const logW = rawLogW.map((log) => log - logMeanWeight);
  const { signs, logSizes } = deviations(logW, values, mass);
  /** The logs of W · V^ofV · |d|^ofD. */
  const logTerms = (ofV: number, ofD: number): Float64Array =>
    logW.map((log, i) =>
      log > -Infinity ? log + ofV * logV[i] + (ofD && ofD * logSizes[i]) : log,
    );
  const [logPlain, logSquare] = [0, 1].map((ofV) => logMean(logTerms(ofV, 2), mass));
  if (logPlain === -Infinity) return null;
  /** Those terms with their signs, and with d in units that make E[V·d²] equal 1. */
  const terms = (ofV: number, ofD: number, logUnit = (ofD * logSquare) / 2): Float64Array =>
    logTerms(ofV, ofD).map((log, i) => (ofD === 1 ? signs[i] : 1) * Math.exp(log - logUnit));
  const columns = {
    w: terms(0, 0),
    wd: terms(0, 1),
    wv: terms(1, 0),
    wvd: terms(1, 1),
    wvdd: terms(1, 2),
    wOverV: terms(-1, 0),
  };
  const own =
    estimator === "ratio"
      ? varianceOf(columns, mass, odds, null)
      : varianceOf(columns, mass, null, controlTerms(columns, mass, covered));
  if (!own) return null;
  return {
    logGain: logPlain - logSquare - Math.log(own.variance),
    influence: terms(0, 2, logPlain).map((plain, i) => plain - columns.w[i] - own.influence[i]),
    logSquares: own.logSquares,
  };
}
