import { termsFrom, type Terms } from "../numbers.js";

/** A run's draws: their log weights W, the log weights V that a candidate gives them, and an output h. */
export type RatedDraws = Readonly<Record<"logW" | "logV" | "values" | "mass", Float64Array>>;

/** Plain Monte Carlo's variance over a candidate's. */
export interface Gain {
  readonly logGain: number;
  /** Each draw's influence on `logGain`. */
  readonly influence: Float64Array;
  /** The logs of the terms that make up the candidate's mean square. */
  readonly logSquares: Float64Array;
}

/**
 * The integration estimate's mean square is E[W·V·h²] over this run (Hesterberg 1988, 4.53).
 * Stratifying a defensive share λ takes off `odds` × (E[W·V·h] − μ)², where `odds` is λ/(1 − λ).
 * Null if either variance comes out as 0 or less.
 */
export function integrationGain(
  { logW, logV, values, mass }: RatedDraws,
  odds: number,
): Gain | null {
  const isHit = (i: number): boolean => logW[i] > -Infinity && values[i] !== 0;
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
  const gap = inTarget.mean * targetToOwn - mean.mean * toOwn;
  const plain = plainSquare.mean - (mean.mean * toPlain) ** 2;
  const variance = square.mean - (mean.mean * toOwn) ** 2 - odds * gap ** 2;
  if (!(plain > 0 && variance > 0)) return null;
  const influence = mean.terms.map((term, i) => {
    const ofPlain = plainSquare.terms[i] - 2 * mean.mean * toPlain ** 2 * term;
    const ofGap = inTarget.terms[i] * targetToOwn - term * toOwn;
    const ofOwn = square.terms[i] - 2 * mean.mean * toOwn ** 2 * term - 2 * odds * gap * ofGap;
    return ofPlain / plain - ofOwn / variance;
  });
  const logGain = Math.log(plain / variance) + plainSquare.logScale - square.logScale;
  return { logGain, influence, logSquares };
}
