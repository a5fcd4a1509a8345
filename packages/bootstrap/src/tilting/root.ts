import { findRoot, type Root } from "@is/math";

const SEARCH = { stride: 0.25, absolute: 1e-10, residual: 1e-10 };

/**
 * The root of a rising function that is first met on walking from `start`, within `limits`. An
 * estimated tail rises only near the tilts that were sampled, so the bracket grows in short strides.
 */
export const nearestRoot = (
  rising: (x: number) => number,
  start: number,
  limits: readonly [number, number],
): Root => findRoot(rising, limits, { ...SEARCH, start });
