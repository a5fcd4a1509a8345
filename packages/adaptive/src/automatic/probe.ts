import type { Pilot, Points } from "@is/core";
import type { Vector } from "@is/math";
import { askColumns, indicesWhere, newColumn, newColumns, select, toColumns } from "../columns.js";

/** An event in standard normal space, which holds where the margin of some branch is below 0. */
export interface RareEvent {
  readonly dimension: number;
  /** The arms of the event, such as the sides of an `or`. A black box has 1. */
  readonly branches: number;
  /** Fills one column for each branch. Units are free, and NaN counts as outside the event. */
  margins(normals: Points, out: readonly Float64Array[]): void;
  /** The only coordinates that a branch depends on, if they are known. */
  readonly columnsOf?: (branch: number) => readonly number[] | undefined;
  /** Groups of coordinates of identical inputs, which the event may treat alike. */
  readonly alike?: readonly (readonly number[])[];
}

/** Points with the margins of every branch, and with the output's values, or zeros if there is none. */
export interface Survey {
  readonly points: Points;
  readonly margins: Points;
  readonly values: Float64Array;
}

/** Evaluates an event for the pilot, and counts the evaluations. */
export class Probe {
  readonly dimension: number;
  readonly branches: number;
  spent = 0;
  #ceiling = 0;

  /** If `hasValues`, the event's margins end with a column of some output's values. */
  constructor(
    readonly event: RareEvent,
    readonly hasValues = false,
  ) {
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

  /** The coordinates that a branch may depend on. */
  supportOf(branch: number): readonly number[] {
    return this.event.columnsOf?.(branch) ?? indicesWhere(this.dimension, () => true);
  }

  /** Evaluates the points, with +∞ for a margin of NaN. */
  *survey(points: Points): Pilot<Survey> {
    const [size, count] = [points[0].length, this.branches + Number(this.hasValues)];
    const out =
      size === 0
        ? newColumns(count, 0)
        : yield* askColumns(count, size, (fresh) => this.event.margins(points, fresh));
    this.spent += size;
    const margins = out.slice(0, this.branches);
    for (const column of margins)
      for (let i = 0; i < size; i++) if (Number.isNaN(column[i])) column[i] = Infinity;
    return { points, margins, values: out[this.branches] ?? newColumn(size) };
  }

  surveyAt(rows: readonly Vector[]): Pilot<Survey> {
    return this.survey(toColumns(rows, this.dimension));
  }
}

/** The first branch that holds at a point, or −1 if the point is outside the event. */
export function failingBranch(margins: Points, index: number): number {
  for (let branch = 0; branch < margins.length; branch++)
    if (margins[branch][index] < 0) return branch;
  return -1;
}

/** The branch with the least margin at a point. */
export function nearestBranch(margins: Points, index: number): number {
  let nearest = 0;
  for (let branch = 1; branch < margins.length; branch++)
    if (margins[branch][index] < margins[nearest][index]) nearest = branch;
  return nearest;
}

export function rowsOf({ points, margins, values }: Survey, rows: readonly number[]): Survey {
  return {
    points: select(points, rows),
    margins: select(margins, rows),
    values: select([values], rows)[0],
  };
}

/** The rows of a survey that are inside the event. */
export const failing = ({ margins, values }: Survey): number[] =>
  indicesWhere(values.length, (i) => failingBranch(margins, i) >= 0);

export const insideOf = (survey: Survey): Survey => rowsOf(survey, failing(survey));
