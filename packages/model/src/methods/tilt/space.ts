import { exponentialFamily } from "@is/adaptive";
import {
  createColumns,
  InputError,
  normal,
  normalCdf,
  scratchColumns,
  type Distribution,
  type Points,
} from "@is/core";
import type { Variables } from "@is/variables";

/** Independent coordinates to tilt: each input itself, or if correlated, a normal score behind it. */
export interface Space {
  readonly factors: readonly Distribution[];
  /** The columns that are normal scores. */
  readonly linked: readonly number[];
  /** Half of each coordinate's central 68%, or else 1. */
  readonly scales: readonly number[];
  /** The coordinates at standard normal points. */
  readonly fromNormals: (normals: Points) => Points;
  /** The model's inputs at these coordinates. */
  readonly toPoints: (coordinates: Points) => Points;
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
  const { marginals, labels, joint } = variables;
  const { linked } = variables.correlations();
  const isLinked = new Set(linked);
  const score = normal({ mean: 0, sd: 1 });
  const factors = marginals.map((marginal, j) => (isLinked.has(j) ? score : marginal));
  const familyOf = memoized(exponentialFamily);
  const scaleOf = memoized(
    (factor: Distribution) =>
      (factor.upperQuantile(normalCdf(-1)) - factor.quantile(normalCdf(-1))) / 2 || 1,
  );
  const restOf = memoized((factor: Distribution) =>
    familyOf(factor).domain.includes(0) ? factor.quantile(0.5) : familyOf(factor).mean(0),
  );
  const [scratch, zeros] = [scratchColumns(factors.length), scratchColumns(1)];

  return {
    factors,
    linked,
    scales: factors.map(scaleOf),
    fromNormals(normals) {
      const coordinates = createColumns(factors.length, normals[0].length);
      factors.forEach((factor, j) => factor.fromNormal(normals[j], coordinates[j]));
      return coordinates;
    },
    toPoints(coordinates) {
      if (linked.length === 0) return coordinates;
      const size = coordinates[0].length;
      const [points, [zero]] = [scratch(size), zeros(size)];
      const scores = coordinates.map((column, j) => (isLinked.has(j) ? column : zero));
      joint.fromNormals(scores, points);
      return coordinates.map((column, j) => (isLinked.has(j) ? points[j] : column));
    },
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
