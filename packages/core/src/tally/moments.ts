import { logAdd } from "@is/math";

/**
 * Centred moments of weights W and terms Y = W × output, in units that cannot overflow.
 *
 * The second moments are kept as the triangular factor of a regression of Y on W. With u the centred
 * weight scaled to unit length and e the residual, Y − cW is, once centred, (along − c·spread)·u + e.
 * Every estimator's variance is then a sum of squares, which stays accurate when Y is almost cW.
 */
export interface Moments {
  readonly count: number;
  /** Weights are in units of exp(weightScale). */
  readonly weightScale: number;
  /** Terms are in units of exp(weightScale + outputScale). */
  readonly outputScale: number;
  readonly meanWeight: number;
  readonly meanTerm: number;
  /** The length of the centred weights. */
  readonly spread: number;
  /** Σ u·Y. */
  readonly along: number;
  /** Σe², and then the sums of each product of three. */
  readonly ee: number;
  readonly uuu: number;
  readonly uue: number;
  readonly uee: number;
  readonly eee: number;
  /** Σ|Y|. */
  readonly absolute: number;
  /** log ΣW·output² − weightScale, for the variance that plain sampling would have. */
  readonly logSquares: number;
  /** The number and the total weight of the draws whose term is not 0. */
  readonly hits: number;
  readonly hitWeight: number;
  /** The extremes of the output, among draws whose weight is not 0. */
  readonly least: number;
  readonly most: number;
}

export const NO_MOMENTS: Moments = {
  count: 0,
  weightScale: -Infinity,
  outputScale: -Infinity,
  meanWeight: 0,
  meanTerm: 0,
  spread: 0,
  along: 0,
  ee: 0,
  uuu: 0,
  uue: 0,
  uee: 0,
  eee: 0,
  absolute: 0,
  logSquares: -Infinity,
  hits: 0,
  hitWeight: 0,
  least: Infinity,
  most: -Infinity,
};

/** The same moments in the largest units that any of them has. */
export function inCommonUnits(parts: readonly Moments[]): Moments[] {
  const weightScale = parts.reduce((most, part) => Math.max(most, part.weightScale), -Infinity);
  if (weightScale === -Infinity) return [...parts];
  const outputScale = parts.reduce(
    (most, part) => Math.max(most, part.weightScale - weightScale + part.outputScale),
    -Infinity,
  );
  return parts.map((part) => {
    const shift = part.weightScale - weightScale;
    if (shift === 0 && part.outputScale === outputScale) return part;
    const w = Math.exp(shift);
    const y = part.hits > 0 ? Math.exp(shift + part.outputScale - outputScale) : 0;
    return {
      count: part.count,
      weightScale,
      outputScale,
      meanWeight: part.meanWeight * w,
      meanTerm: part.meanTerm * y,
      spread: part.spread * w,
      along: part.along * y,
      ee: part.ee * y * y,
      uuu: part.uuu,
      uue: part.uue * y,
      uee: part.uee * y * y,
      eee: part.eee * y * y * y,
      absolute: part.absolute * y,
      logSquares: part.logSquares + shift,
      hits: part.hits,
      hitWeight: part.hitWeight * w,
      least: part.least,
      most: part.most,
    };
  });
}

/** The coefficients of a·u + b·e + c. */
type Form = readonly [number, number, number];

/** The sum over the draws of a product of three forms. Σu = Σe = Σue = 0, and Σu² = 1. */
export function tripleSum(m: Moments, x: Form, y: Form, z: Form): number {
  const { 0: a, 1: b, 2: c } = x;
  const { 0: d, 1: e, 2: f } = y;
  const { 0: g, 1: h, 2: i } = z;
  return (
    m.uuu * a * d * g +
    m.uue * (a * d * h + a * e * g + b * d * g) +
    m.uee * (a * e * h + b * d * h + b * e * g) +
    m.eee * b * e * h +
    (a * d * i + a * f * g + c * d * g) +
    m.ee * (b * e * i + b * f * h + c * e * h) +
    m.count * c * f * i
  );
}

/** The moments of two sets of draws together: each set's u and e are affine in the joint ones. */
export function mergeMoments(first: Moments, second: Moments): Moments {
  if (first.count === 0) return second;
  if (second.count === 0) return first;
  const parts = inCommonUnits([first, second]);
  const [a, b] = parts;
  const count = a.count + b.count;
  const weightGap = b.meanWeight - a.meanWeight;
  const termGap = b.meanTerm - a.meanTerm;
  const between = (a.count * b.count) / count;
  const spread = Math.sqrt(a.spread ** 2 + b.spread ** 2 + between * weightGap ** 2);
  const unit = spread > 0 ? 1 / spread : 0;
  const along = (a.spread * a.along + b.spread * b.along + between * weightGap * termGap) * unit;

  let [ee, uuu, uue, uee, eee] = [0, 0, 0, 0, 0];
  for (const [index, part] of parts.entries()) {
    const offset = (index === 0 ? -b.count : a.count) / count;
    const u: Form = [part.spread * unit, 0, offset * weightGap * unit];
    const e: Form = [part.along - along * u[0], 1, offset * termGap - along * u[2]];
    ee += e[0] ** 2 + part.ee + part.count * e[2] ** 2;
    uuu += tripleSum(part, u, u, u);
    uue += tripleSum(part, u, u, e);
    uee += tripleSum(part, u, e, e);
    eee += tripleSum(part, e, e, e);
  }
  return {
    count,
    weightScale: a.weightScale,
    outputScale: a.outputScale,
    meanWeight: a.meanWeight + (weightGap * b.count) / count,
    meanTerm: a.meanTerm + (termGap * b.count) / count,
    spread,
    along,
    ee,
    uuu,
    uue,
    uee,
    eee,
    absolute: a.absolute + b.absolute,
    logSquares: logAdd(a.logSquares, b.logSquares),
    hits: a.hits + b.hits,
    hitWeight: a.hitWeight + b.hitWeight,
    least: Math.min(a.least, b.least),
    most: Math.max(a.most, b.most),
  };
}

/** A block of draws as one observation: its means, with no spread. */
export function asOneObservation(block: Moments): Moments {
  return { ...block, count: 1, spread: 0, along: 0, ee: 0, uuu: 0, uue: 0, uee: 0, eee: 0 };
}
