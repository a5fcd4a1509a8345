import { countUpTo, type Points, type Rng } from "@is/math";
import { cellAt, cellCount, logDensityIn, pointIn } from "./axis.js";
import type { Grid } from "./proposal.js";

export interface GridSteps {
  /** Fills column `step` given the columns before it, and takes its log density from `logIncrements`. */
  advance(rng: Rng, step: number, state: Points, logIncrements: Float64Array): void;
}

/** For each axis and each cell of the axes before it: the cumulative chances of its cells, from 0. */
function conditionals({ axes, masses: joint }: Grid): Float64Array[] {
  const tables: Float64Array[] = [];
  let masses = Float64Array.from(joint);
  for (const cells of axes.map(cellCount).reverse()) {
    const totals = new Float64Array(masses.length / cells);
    const table = new Float64Array(totals.length * (cells + 1));
    for (let row = 0; row < totals.length; row++) {
      const first = row * (cells + 1) + 1;
      for (let k = 0; k < cells; k++) table[first + k] = totals[row] += masses[row * cells + k];
      for (let k = 0; k < cells; k++) table[first + k] /= totals[row];
    }
    tables.unshift(table);
    masses = totals;
  }
  return tables;
}

/**
 * Draws a grid one coordinate at a time, as the step of a sequential sampler (Tanadkithirun 5.3).
 * The cell so far is read from the state, so resampling may come between steps.
 */
export function gridSteps(grid: Grid): GridSteps {
  const { axes } = grid;
  const tables = conditionals(grid);
  const counts = axes.map(cellCount);
  return {
    advance(rng, step, state, logIncrements) {
      const [axis, table, x] = [axes[step], tables[step], state[step]];
      rng.fillUniform(x);
      for (let i = 0; i < x.length; i++) {
        let row = 0;
        for (let j = 0; j < step; j++) row = row * counts[j] + cellAt(axes[j], state[j][i]);
        const first = row * (counts[step] + 1);
        const cell = countUpTo(table, x[i], first, counts[step]) - 1;
        const chance = table[first + cell + 1] - table[first + cell];
        x[i] = pointIn(axis, cell, rng.uniform());
        logIncrements[i] -= Math.log(chance) + logDensityIn(axis, cell, x[i]);
      }
    },
  };
}
