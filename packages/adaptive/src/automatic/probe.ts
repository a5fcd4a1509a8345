import type { Pilot, Points } from "@is/core";
import type { Vector } from "@is/math";
import { askColumns, newColumns, toColumns } from "../columns.js";

/** An event in standard normal space, which holds where the margin of some branch is below 0. */
export interface RareEvent {
  readonly dimension: number;
  /** The arms of the event, such as the sides of an `or`. A black box has 1. */
  readonly branches: number;
  /** Fills one column for each branch. Units are free, and NaN counts as outside the event. */
  margins(normals: Points, out: readonly Float64Array[]): void;
}

/** Functions of standard normal inputs whose means are wanted. */
export interface Integrands {
  readonly dimension: number;
  readonly outputs: number;
  /** Fills one column for each output. The pilot ignores values that are not finite. */
  evaluate(normals: Points, out: readonly Float64Array[]): void;
  /**
   * Further functions to serve, made from the outputs so far and their weights: for a quantile,
   * the indicator of passing its present estimate.
   */
  readonly derive?: (values: Points, weights: Float64Array) => Points;
  /** The event that sign × output is above 0, with margins that lead to it from far away. */
  readonly side?: (output: number, sign: 1 | -1) => Omit<RareEvent, "dimension">;
}

/** Evaluates an event for the pilot, and counts the evaluations. */
export class Probe {
  readonly dimension: number;
  readonly branches: number;
  spent = 0;
  readonly #event: RareEvent;
  #ceiling = 0;

  constructor(event: RareEvent) {
    this.#event = event;
    this.dimension = event.dimension;
    this.branches = event.branches;
  }

  /** Starts a stage that may spend this many evaluations. */
  allow(evaluations: number): void {
    this.#ceiling = this.spent + evaluations;
  }

  /** Evaluations that the present stage has left. Callers check it before they evaluate. */
  get left(): number {
    return this.#ceiling - this.spent;
  }

  /** The margins of each branch, with +∞ for NaN. */
  *margins(points: Points): Pilot<Float64Array[]> {
    const size = points[0].length;
    if (size === 0) return newColumns(this.branches, 0);
    const out = yield* askColumns(this.branches, size, (fresh) =>
      this.#event.margins(points, fresh),
    );
    this.spent += size;
    for (const column of out)
      for (let i = 0; i < size; i++) if (Number.isNaN(column[i])) column[i] = Infinity;
    return out;
  }

  marginsAt(rows: readonly Vector[]): Pilot<Float64Array[]> {
    return this.margins(toColumns(rows, this.dimension));
  }
}

/** The first branch that holds at a point, or −1 if the point is outside the event. */
export function failingBranch(margins: Points, index: number): number {
  for (let branch = 0; branch < margins.length; branch++)
    if (margins[branch][index] < 0) return branch;
  return -1;
}

/** Points with the margins of every branch. */
export interface Survey {
  readonly points: Points;
  readonly margins: Points;
}
