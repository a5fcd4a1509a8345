import { createColumns, normal } from "@is/core";
import type { Vector } from "@is/math";
import type { Variables } from "@is/variables";

/** A point of standard normal space in the user's units. */
export function inUnits({ joint }: Pick<Variables, "joint">, point: Vector): number[] {
  const out = createColumns(point.length, 1);
  joint.fromNormals(
    point.map((u) => Float64Array.of(u)),
    out,
  );
  return out.map(([x]) => x);
}

/**
 * Each input's share of the squared slope of the limit state in the normal scores z. At a design
 * point that slope is parallel to R⁻¹z, the slope of their log density. Without correlation these
 * are the usual α²; with it, they do not depend on the order of the variables.
 */
export function importanceAt(variables: Variables, point: Vector): number[] {
  const standard = normal({ mean: 0, sd: 1 });
  const joint = variables.join(point.map(() => standard));
  const scores = inUnits({ joint }, point);
  const slopes = [...scores];
  for (const j of variables.correlations().linked) {
    const pair = scores.map((z, k) =>
      k === j ? Float64Array.of(z - 0.5, z + 0.5) : Float64Array.of(z, z),
    );
    const logDensity = new Float64Array(2);
    joint.addLogDensity(pair, logDensity);
    slopes[j] = logDensity[0] - logDensity[1];
  }
  const length = Math.hypot(...slopes);
  return slopes.map((slope) => (slope / length) ** 2);
}
