import type { Rng } from "@is/core";
import type { Quantity } from "./contract.js";

/** A proposal for a path's normals, with the payoff that it serves. */
export interface PathModel {
  /** Adds a drift to standard normals, and makes `along` their noise in its direction. */
  shift(rng: Rng, normals: Float64Array, along: number): void;
  /** Writes the path's undiscounted terms. Returns false, writing nothing, if it does not pay. */
  evaluate(normals: Float64Array, terms: Record<Quantity, number>): boolean;
  /** The log of the drifted density over the standard one, at the path last evaluated. */
  logRatio(): number;
}
