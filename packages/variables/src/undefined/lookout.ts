import { createColumns, createRng, scratchColumns, type Points } from "@is/core";
import { dot, pointAt } from "@is/math";
import type { Evaluator } from "../evaluator.js";
import { onCoordinates, type Model } from "../model.js";

/** A point in standard normal space. */
export type Sighting = readonly number[];

const SEARCH_SCALES = [1, 1.5, 2, 3, 5, 8, 13];
const SEARCH_NUMBERS = 200_000;
const MAX_SEARCH_POINTS = 8192;

/** Offsets in each coordinate: of all that a pilot gives the user's code, and of a formula's second tries. */
const OFFSET = { code: 1e-6, retry: 1e-3 };

/** Moves points a little, in a fixed direction that lies along no axis or diagonal. */
function shifter(dimension: number, offset: number): (normals: Points) => Points {
  const direction = new Float64Array(dimension);
  createRng("general position").fillNormal(direction, 0, 1);
  const scratch = scratchColumns(dimension);
  return (normals) => {
    const moved = scratch(normals[0].length);
    moved.forEach((column, j) => {
      for (let i = 0; i < column.length; i++) column[i] = normals[j][i] + offset * direction[j];
    });
    return moved;
  };
}

/**
 * Watches evaluations in standard normal space for the likeliest point at which each output is undefined.
 *
 * A search tries points that no draw would give, such as the origin, where a ratio may be 0/0. A set
 * of probability 0 is no fault. So a formula must be undefined beside such a point too. The user's
 * code may fail there, and each call costs, so it is only ever called beside the point.
 */
export class UndefinedLookout {
  readonly sightings: (Sighting | null)[];
  /** The model to evaluate in order to be watched. */
  readonly model: Model;
  readonly #inner: Evaluator;
  readonly #retries: readonly ((normals: Points) => Points)[];

  constructor(model: Model) {
    const { dimension } = model.variables.joint;
    const inner = model.onNormals.codeCost
      ? onCoordinates(model.onNormals, shifter(dimension, OFFSET.code))
      : model.onNormals;
    this.#inner = inner;
    this.#retries = [OFFSET.retry, -OFFSET.retry].map((offset) => shifter(dimension, offset));
    const { event } = inner;
    this.sightings = inner.outputs.map(() => null);
    const onNormals: Evaluator = {
      ...inner,
      evaluate: (normals, out) => {
        inner.evaluate(normals, out);
        out.forEach((column, k) =>
          this.#inspect(k, normals, column, (value) => !Number.isFinite(value)),
        );
      },
      event: event && {
        ...event,
        margins: (normals, out) => {
          event.margins(normals, out);
          for (const column of out) this.#inspect(0, normals, column, Number.isNaN);
        },
      },
    };
    this.model = { ...model, onNormals };
  }

  #inspect(
    output: number,
    normals: Points,
    values: Float64Array,
    isUndefined: (value: number) => boolean,
  ): void {
    const known = this.sightings[output];
    const least = known ? dot(known, known) : Infinity;
    const nearer: { row: number; squared: number }[] = [];
    for (let row = 0; row < values.length; row++) {
      if (!isUndefined(values[row])) continue;
      let squared = 0;
      for (const column of normals) squared += column[row] * column[row];
      if (squared < least) nearer.push({ row, squared });
    }
    if (nearer.length === 0) return;
    nearer.sort((a, b) => a.squared - b.squared);
    const suspects = normals.map((column) => Float64Array.from(nearer, ({ row }) => column[row]));
    const confirmed = this.#inner.codeCost ? pointAt(suspects, 0) : this.#confirm(output, suspects);
    if (confirmed) this.sightings[output] = confirmed;
  }

  /** A point beside the first suspect that has one at which the output is undefined too. */
  #confirm(output: number, suspects: Points): Sighting | undefined {
    const out = createColumns(this.#inner.outputs.length, suspects[0].length);
    let [first, point]: [number, Sighting?] = [Infinity];
    for (const retry of this.#retries) {
      const beside = retry(suspects);
      this.#inner.evaluate(beside, out);
      const row = out[output].findIndex((value) => !Number.isFinite(value));
      if (row >= 0 && row < first) [first, point] = [row, pointAt(beside, row)];
    }
    return point;
  }
}

/** Looks ever farther from the centre for a point at which an output is undefined. */
export function search(model: Model, output: number): Sighting | null {
  // These calls would be outside the budget.
  if (model.evaluator.codeCost) return null;
  const { dimension } = model.variables.joint;
  const size = Math.min(MAX_SEARCH_POINTS, Math.ceil(SEARCH_NUMBERS / dimension));
  const normals = createColumns(dimension, size);
  const out = createColumns(model.evaluator.outputs.length, size);
  const lookout = new UndefinedLookout(model);
  const rng = createRng("undefined points");
  for (const scale of SEARCH_SCALES) {
    for (const column of normals) rng.fillNormal(column, 0, scale);
    lookout.model.onNormals.evaluate(normals, out);
    if (lookout.sightings[output]) break;
  }
  return lookout.sightings[output];
}
