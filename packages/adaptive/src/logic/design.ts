import type { Batch, Layout, Rng } from "@is/core";
import { countUpTo, normalised } from "@is/math";
import type { Level } from "./cells.js";

/** The share of the draws that go outside the event, so that the weights have a mean of 1. */
export const OUTSIDE_SHARE = 0.1;

/** A way to draw each level's cell. Within its cell, an input keeps its own distribution. */
export interface Design extends Pick<Layout, "blockSize" | "maxWeight"> {
  readonly levels: readonly Level[];
  readonly strata: readonly number[];
  /** Rough nanoseconds a draw. */
  readonly cost: number;
  /** Fills the batch's log weights, and shows `place` the cells of each level, in any order. */
  draw(rng: Rng, batch: Batch, place: (level: number, cells: Int32Array) => void): void;
}

/** Turns a uniform number into a cell, with chances in proportion to exp(logs). */
export function cellPicker(logs: Float64Array): (uniform: number) => number {
  const ends = normalised(logs).weights;
  for (let cell = 1; cell < ends.length; cell++) ends[cell] += ends[cell - 1];
  return (uniform) => countUpTo(ends, uniform, 0, ends.length - 1);
}
