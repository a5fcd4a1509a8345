import { ask, type Pilot } from "@is/core";
import { addScaled } from "@is/math";
import type { Tilts } from "./family.js";

/**
 * A resample's maximum-likelihood log weight is no function of one total, but it is smooth in the
 * tilt. So it is totalled exactly at a few Chebyshev nodes, and interpolated between them.
 */
export interface Expansion {
  /** The positions between which it holds. */
  readonly limits: readonly [number, number];
  readonly nodes: readonly number[];
}

const NODE_COUNTS = [4, 6, 9, 13, 19];

/** Lagrange's coefficients: what each node's total counts for at a position. */
export function coefficientsAt({ nodes }: Expansion, position: number): number[] {
  return nodes.map((node, k) =>
    nodes.reduce((c, other, m) => (m === k ? c : (c * (position - other)) / (node - other)), 1),
  );
}

/** The root mean square error of a plain resample's interpolated log weight. */
export function expansionError(tilts: Tilts, expansion: Expansion, position: number): number {
  const errors = tilts.logRatios(Math.sinh(position)).slice();
  coefficientsAt(expansion, position).forEach((coefficient, k) => {
    addScaled(errors, tilts.logRatios(Math.sinh(expansion.nodes[k])), -coefficient);
  });
  let [bias, squares] = [0, 0];
  for (const error of errors) {
    bias += error;
    squares += error * error;
  }
  return Math.sqrt(bias * bias + squares);
}

/** The shortest expansion about a pilot position that meets `tolerance`, or else the longest. */
export function* expandAbout(tilts: Tilts, pilot: number, tolerance: number): Pilot<Expansion> {
  // Ties and curvature can put the root far beyond the pilot.
  const reach = tilts.isNearlyNormal ? 0.5 : 3;
  // The two sides of the family join less than smoothly at 0, so keep to one where the root must be.
  const radius = Math.abs(pilot) > 0.5 ? (reach + Math.min(reach, Math.abs(pilot))) / 2 : reach;
  const centre = pilot + Math.sign(pilot) * (reach - radius);
  const candidates = NODE_COUNTS.map((count): Expansion => ({
    limits: [centre - radius, centre + radius],
    nodes: Array.from(
      { length: count },
      (_, k) => centre + radius * Math.cos((Math.PI * (k + 0.5)) / count),
    ),
  }));
  for (const expansion of candidates) {
    // The error peaks midway between nodes, and matters most beside the pilot.
    const middle = expansion.nodes.length >> 1;
    const between = (expansion.nodes[middle - 1] + expansion.nodes[middle]) / 2;
    if ((yield* ask(0, () => expansionError(tilts, expansion, between))) < tolerance)
      return expansion;
  }
  return candidates[candidates.length - 1];
}
