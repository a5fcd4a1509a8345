import { normalQuantile } from "@is/math";

/** A normal quantile within one of `slices` equal strata, from the nearer tail so that it is finite. */
export function withinSlice(slice: number, slices: number, uniform: number): number {
  return 2 * slice < slices
    ? normalQuantile((slice + uniform) / slices)
    : -normalQuantile((slices - 1 - slice + uniform) / slices);
}
