import { countUpTo } from "@is/math";

/** The first index whose cumulative weight passes u, or else the last. */
export const pick = (cumulative: Float64Array, u: number): number =>
  countUpTo(cumulative, u, 0, cumulative.length - 1);
