import { InputError, normalQuantile, within } from "@is/core";
import { inputOf, type InternalSpec } from "./distribution.js";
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
