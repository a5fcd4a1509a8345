import { ask, InputError, piloted, within, type Pilot } from "@is/core";
import { addScaled, dot, goldenSection, largest, sumOf, type Points } from "@is/math";
import { valueAtScore, type InternalSpec } from "./distribution.js";
import { familyOf, type Family, type InternalBase } from "./families.js";

export interface InternalClass extends InternalBase {
  /** Inputs of one class share a parameter. Without a class, an input has its own. */
  readonly class?: string | number;
}

/** A mean score within this many standard errors of 0 is noise, and biasing on it only adds variance. */
const SIGNIFICANT = 2;
/** The search for the least variance ends when a sweep lowers it by less than this share. */
const LEAST_GAIN = 1e-5;
const MOST_SWEEPS = 50;

/** Each draw's share of the total importance, or null if none has any. */
function sharesOf(columns: Points, importance: Float64Array): Float64Array | null {
  if (
    !columns.every(
      (scores) => scores.length === importance.length && scores.every(Number.isFinite),
    ) ||
    !importance.every((w) => w >= 0 && w < Infinity)
  )
    throw new InputError("Give one finite, non-negative importance for each finite score.", [
      "importance",
    ]);
  const total = sumOf(importance);
  return total > 0 ? importance.map((w) => w / total) : null;
}

function showsEffect(scores: Float64Array, shares: Float64Array): boolean {
  const centre = dot(shares, scores);
  const errors = scores.map((z, i) => shares[i] * (z - centre));
  return Math.abs(centre) > SIGNIFICANT * Math.sqrt(dot(errors, errors));
}

/** The parameter in a range that minimises `cost`. The search runs on a scale that is fine near 0. */
function leastIn([low, high]: Family["range"], cost: (alpha: number) => number): number {
  const ends = [Math.asinh(low), Math.asinh(high)] as const;
  return Math.sinh(goldenSection((x) => cost(Math.sinh(x)), ends, 5e-5));
}

/**
 * The parameter of least cross-entropy from a trial study of one input: its normal scores, and each
 * draw's importance, weight × |output|. It is 0 if the study shows no effect.
 */
export const fitInternal = /* @__PURE__ */ piloted(function* (
  base: InternalBase,
  scores: Float64Array,
  importance: Float64Array,
): Pilot<InternalSpec> {
  const { law, logRatio, tilts, range } = familyOf(base);
  const shares = sharesOf([scores], importance);
  if (!shares || !showsEffect(scores, shares)) return { ...base, parameter: 0 };
  const unbiased = law(0);
  const values = scores.map((z, i) => (shares[i] > 0 ? valueAtScore(unbiased, z) : 0));
  const mean = dot(shares, values);
  const crossEntropy = (alpha: number): number => {
    const ratio = logRatio(alpha);
    return -(tilts ? ratio(mean) : dot(shares, values.map(ratio)));
  };
  return { ...base, parameter: yield* ask(0, () => leastIn(range, crossEntropy)) };
});

/** The indices of each class's inputs. */
function membersOf(inputs: readonly InternalClass[]): number[][] {
  const classes = new Map<unknown, number[]>();
  inputs.forEach((input, j) => {
    const key = input.class ?? Symbol();
    const members = classes.get(key) ?? [];
    const first = inputs[members[0] ?? j];
    if (first.family !== input.family || first.shape !== input.shape)
      throw new InputError(
        `The class ${input.class} mixes families or shapes, so it cannot share a parameter. Split it.`,
        [j, "class"],
      );
    classes.set(key, [...members, j]);
  });
  return [...classes.values()];
}

/** Adds a multiple of the log ratio of a class's inputs under α, at each draw, to `sum`. */
function logRatioAdder({ law, logRatio, tilts }: Family, scores: Points) {
  const unbiased = law(0);
  let columns = scores.map((column) => column.map((z) => valueAtScore(unbiased, z)));
  // A tilt's log ratio is linear, so the inputs' mean stands for them all.
  const count = tilts ? columns.length : 1;
  if (tilts) {
    const mean = new Float64Array(columns[0].length);
    for (const column of columns) addScaled(mean, column, 1 / count);
    columns = [mean];
  }
  return (sum: Float64Array, alpha: number, sign: 1 | -1): Float64Array => {
    const ratio = logRatio(alpha);
    for (const column of columns)
      for (let i = 0; i < sum.length; i++) sum[i] += sign * count * ratio(column[i]);
    return sum;
  };
}

function logTotal(logs: Float64Array): number {
  const peak = largest(logs);
  return peak + Math.log(logs.reduce((sum, log) => sum + Math.exp(log - peak), 0));
}

/**
 * Moy's fit (Hesterberg 1988, 6.104 to 6.107): the parameters α that minimise a trial study's
 * estimate of the mean square, Σ importance / g(α). It takes each input's normal scores, and each
 * draw's importance, weight × output². Under tilting the sum is convex, so minimising for one class
 * after another solves (6.107). A class that shows no effect stays at 0.
 */
export const fitInternalByVariance = /* @__PURE__ */ piloted(function* (
  inputs: readonly InternalClass[],
  scores: Points,
  importance: Float64Array,
): Pilot<InternalSpec[]> {
  if (scores.length !== inputs.length)
    throw new InputError(
      `There are ${scores.length} columns for ${inputs.length} inputs. Give one for each.`,
      ["scores"],
    );
  const families = inputs.map((input, j) => within([j], () => familyOf(input)));
  const all = sharesOf(scores, importance) ?? importance;
  const counted = (column: Float64Array): Float64Array => column.filter((_, i) => all[i] > 0);
  const shares = counted(all);
  const classes = membersOf(inputs).flatMap((members) => {
    const columns = members.map((j) => counted(scores[j]));
    const total = new Float64Array(shares.length);
    for (const column of columns) addScaled(total, column, 1);
    if (!showsEffect(total, shares)) return [];
    const family = families[members[0]];
    return [{ members, range: family.range, add: logRatioAdder(family, columns) }];
  });

  const parameters = inputs.map(() => 0);
  const logTerms = shares.map(Math.log);
  for (let sweep = 0; sweep < MOST_SWEEPS && classes.length > 0; sweep++) {
    const before = logTotal(logTerms);
    for (const { members, range, add } of classes) {
      const last = parameters[members[0]];
      add(logTerms, last, 1);
      const cost = (alpha: number): number => logTotal(add(logTerms.slice(), alpha, -1));
      const found = yield* ask(0, () => leastIn(range, cost));
      // A shifted Cauchy's sum can have several minima.
      const best = cost(found) < cost(last) ? found : last;
      add(logTerms, best, -1);
      for (const j of members) parameters[j] = best;
    }
    if (before - logTotal(logTerms) < LEAST_GAIN) break;
  }
  return inputs.map(({ class: _class, ...base }, j) => ({ ...base, parameter: parameters[j] }));
});
