import { ask, InputError, normalQuantile, piloted, within, type Pilot } from "@is/core";
import { goldenSection, sumOf } from "@is/math";
import { inputOf, valueAtScore, type InternalSpec } from "./distribution.js";
import { familyOf, type InternalBase } from "./families.js";

export interface InternalInfluence extends InternalBase {
  /** σ(s(X)): the standard deviation of this input's effect, negative if small values matter. */
  readonly influence: number;
  /** The correlation of its normal score with that of the input before it. 0 starts a new chain. */
  readonly correlation?: number;
}

/** H of (6.112): the effect of each innovation of a Gaussian Markov chain. */
function innovationEffects(inputs: readonly InternalInfluence[]): number[] {
  const effects = inputs.map(() => 0);
  let later = 0;
  for (let j = inputs.length - 1; j >= 0; j--) {
    const { influence, correlation = 0 } = inputs[j];
    if (!Number.isFinite(influence))
      throw new InputError(`The influence is ${influence}. Give a finite number.`, [
        j,
        "influence",
      ]);
    if (!(Math.abs(correlation) <= 1) || (j === 0 && correlation !== 0))
      throw new InputError(
        `The correlation is ${correlation}. Give one from −1 to 1, and none for the first input.`,
        [j, "correlation"],
      );
    effects[j] = Math.sqrt(1 - correlation ** 2) * (influence + later);
    later = correlation * (influence + later);
  }
  return effects;
}

/** Hesterberg's rule (6.114, 6.121), which recentres the sum of the effects near its `level` quantile. */
export function internalParameters(
  inputs: readonly InternalInfluence[],
  { level = 0.95 }: { readonly level?: number } = {},
): InternalSpec[] {
  if (!(level > 0 && level < 1))
    throw new InputError(`The level is ${level}. Give one strictly between 0 and 1.`, ["level"]);
  const effects = innovationEffects(inputs);
  const norm = effects.reduce((sum, effect) => Math.hypot(sum, effect), 0);
  if (norm === 0) throw new InputError("No input has any effect. Give one a non-zero influence.");
  const beta = normalQuantile(level) / norm;
  return inputs.map(({ family, shape }, j) =>
    within([j], () => {
      const base = shape === undefined ? { family } : { family, shape };
      const spec = { ...base, parameter: (beta * effects[j]) / familyOf(base).sd };
      inputOf(spec); // The rule is first order, and may leave a gamma's range.
      return spec;
    }),
  );
}

/** A mean score within this many standard errors of 0 is noise, and biasing on it only adds variance. */
const SIGNIFICANT = 2;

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
  if (
    scores.length !== importance.length ||
    !scores.every(Number.isFinite) ||
    !importance.every((w) => w >= 0 && w < Infinity)
  )
    throw new InputError("Give one finite, non-negative importance for each finite score.", [
      "importance",
    ]);
  const total = sumOf(importance);
  if (total === 0) return { ...base, parameter: 0 };
  const shares = importance.map((w) => w / total);
  const meanOf = (term: (i: number) => number): number =>
    shares.reduce((sum, share, i) => (share > 0 ? sum + share * term(i) : sum), 0);
  const centre = meanOf((i) => scores[i]);
  const error = Math.sqrt(meanOf((i) => shares[i] * (scores[i] - centre) ** 2));
  if (Math.abs(centre) <= SIGNIFICANT * error) return { ...base, parameter: 0 };

  const unbiased = law(0);
  const values = scores.map((z, i) => (shares[i] > 0 ? valueAtScore(unbiased, z) : 0));
  const mean = meanOf((i) => values[i]);
  function meanLogRatio(alpha: number): number {
    const ratio = logRatio(alpha);
    return tilts ? ratio(mean) : meanOf((i) => ratio(values[i]));
  }
  // The search runs on a scale that is fine near 0.
  const ends = [Math.asinh(range[0]), Math.asinh(range[1])] as const;
  const best = yield* ask(0, () => goldenSection((x) => -meanLogRatio(Math.sinh(x)), ends, 5e-5));
  return { ...base, parameter: Math.sinh(best) };
});
