import { exponentialFamily } from "@is/adaptive";
import { InputError, normal, normalCdf, type Distribution } from "@is/core";
import type { Variables } from "@is/variables";
import { coordinatesOf, type Coordinates } from "../coordinates.js";

/** Independent coordinates to tilt: each input itself, or if correlated, a normal score behind it. */
export interface Space extends Coordinates {
  readonly factors: readonly Distribution[];
  /** Half of each coordinate's central 68%, or else 1. */
  readonly scales: readonly number[];
  /** Each coordinate's mean under its own tilt. An untilted heavy tail gives its median. */
  readonly centre: (tilts: readonly number[]) => number[];
  /** Refuses slopes that lean on a tail too heavy to tilt. */
  readonly requireLight: (slopes: readonly number[]) => void;
}

function memoized<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    const value = known.get(key) ?? compute(key);
    known.set(key, value);
    return value;
  };
}

export function spaceOf(variables: Variables): Space {
  const { marginals, labels } = variables;
  const coordinates = coordinatesOf(variables);
  const score = normal({ mean: 0, sd: 1 });
  const factors = marginals.map((marginal, j) => (coordinates.isScore[j] ? score : marginal));
  const familyOf = memoized(exponentialFamily);
  const scaleOf = memoized(
    (factor: Distribution) =>
      (factor.upperQuantile(normalCdf(-1)) - factor.quantile(normalCdf(-1))) / 2 || 1,
  );
  const restOf = memoized((factor: Distribution) =>
    familyOf(factor).domain.includes(0) ? factor.quantile(0.5) : familyOf(factor).mean(0),
  );
  return {
    ...coordinates,
    factors,
    scales: factors.map(scaleOf),
    centre: (tilts) =>
      factors.map((factor, j) => (tilts[j] ? familyOf(factor).mean(tilts[j]) : restOf(factor))),
    requireLight(slopes) {
      const j = slopes.findIndex((s, k) => s && !familyOf(factors[k]).domain[s > 0 ? 1 : 0]);
      if (j < 0) return;
      throw new InputError(
        `This needs a tilt towards the ${slopes[j] > 0 ? "upper" : "lower"} tail of ${labels[j]}, but that tail of its ` +
          `${factors[j].family} distribution has no moment generating function. Use method: auto.`,
        ["proposal", "method"],
      );
    },
  };
}
