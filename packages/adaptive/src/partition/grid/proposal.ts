import type { Proposal } from "@is/core";
import { aliasTable } from "@is/math";
import { cellAt, cellCount, logDensityIn, pointIn, type Axis } from "./axis.js";

/** A partition of several dimensions, as plain JSON. */
export interface Grid {
  readonly axes: readonly Axis[];
  /** Each cell's probability. The last axis runs fastest. */
  readonly masses: readonly number[];
}

/** Steps 6 to 8 of Tanadkithirun's table 3.9, with an alias table in place of the search. */
export function gridProposal({ axes, masses }: Grid): Proposal {
  const probabilities = Float64Array.from(masses);
  const table = aliasTable(probabilities);
  const counts = axes.map(cellCount);
  let storage = new Int32Array(0);
  function scratch(size: number): Int32Array {
    if (storage.length !== size) storage = new Int32Array(size);
    return storage;
  }
  return {
    dimension: axes.length,
    normalized: true,
    draw(rng, points) {
      const cells = scratch(points[0].length);
      table.draw(rng, cells);
      for (let j = axes.length - 1; j >= 0; j--) {
        const [axis, count, x] = [axes[j], counts[j], points[j]];
        rng.fillUniform(x);
        for (let i = 0; i < x.length; i++) {
          const rest = (cells[i] / count) | 0;
          x[i] = pointIn(axis, cells[i] - rest * count, x[i]);
          cells[i] = rest;
        }
      }
    },
    addLogDensity(points, sum) {
      const cells = scratch(sum.length).fill(0);
      axes.forEach((axis, j) => {
        const x = points[j];
        for (let i = 0; i < sum.length; i++) {
          const cell = cellAt(axis, x[i]);
          cells[i] = cells[i] * counts[j] + cell;
          sum[i] += logDensityIn(axis, cell, x[i]);
        }
      });
      for (let i = 0; i < sum.length; i++) sum[i] += Math.log(probabilities[cells[i]]);
    },
  };
}
