import type { Rng } from "@is/core";

/** A bend changes the width of a stratum by at most this share. */
const BEND = 0.3;

/** One uniform number in each of `out.length` equal strata, all at the same random offset. */
export function fillLattice(rng: Rng, out: Float64Array): void {
  const offset = rng.uniform();
  for (let i = 0; i < out.length; i++)
    out[i] = Math.min((i + offset) / out.length, 1 - Number.EPSILON);
}

/**
 * Moves a lattice along a random sine wave, and adds the log density of the moved points. A jump
 * that kept its place near a stratum's edge would be crossed by few blocks or none, and so skew
 * their means or hide from the error bar. Now it has a new place in every block.
 */
export function bendLattice(rng: Rng, points: Float64Array, logDensity: Float64Array): void {
  const phase = 2 * Math.PI * rng.uniform();
  for (let i = 0; i < points.length; i++) {
    const angle = Math.PI * points[i];
    // The integral of cos(2πu + phase) from 0, as a product, which keeps its digits near 0.
    const wave = (Math.sin(angle) * Math.cos(angle + phase)) / Math.PI;
    points[i] = Math.min(points[i] + BEND * wave, 1 - Number.EPSILON);
    logDensity[i] -= Math.log1p(BEND * Math.cos(2 * angle + phase));
  }
}
