import { createColumns, createRng, type Points } from "@is/core";
import { dot, pointAt } from "@is/math";
import type { Evaluator } from "../evaluator.js";
import type { Model } from "../model.js";

/** A point in standard normal space. */
export type Sighting = readonly number[];

const SEARCH_SCALES = [1, 1.5, 2, 3, 5, 8, 13];
const SEARCH_NUMBERS = 200_000;
const MAX_SEARCH_POINTS = 8192;

/** Watches evaluations in standard normal space for the likeliest point at which each output is undefined. */
export class UndefinedLookout {
  readonly sightings: (Sighting | null)[];
  /** The model to evaluate in order to be watched. */
  readonly model: Model;

  constructor(model: Model) {
    const inner = model.onNormals;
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
        branches: event.branches,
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
    let least = known ? dot(known, known) : Infinity;
    for (let i = 0; i < values.length; i++) {
      if (!isUndefined(values[i])) continue;
      let squared = 0;
      for (const column of normals) squared += column[i] * column[i];
      if (squared < least) [least, this.sightings[output]] = [squared, pointAt(normals, i)];
    }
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
