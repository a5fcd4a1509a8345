import { countUpTo, createColumns, InputError, logAdd, type Points, type Rng } from "@is/math";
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

/** One grid's coordinates, each given the cells of those before it, which make a `row` of its table. */
function coordinatesOf(grid: Grid) {
  const { axes } = grid;
  const tables = conditionals(grid);
  const counts = axes.map(cellCount);
  function logDensity(step: number, row: number, x: number, cell = cellAt(axes[step], x)): number {
    const at = row * (counts[step] + 1) + cell;
    return Math.log(tables[step][at + 1] - tables[step][at]) + logDensityIn(axes[step], cell, x);
  }
  return {
    dimension: axes.length,
    logDensity,
    /** The row of particle `i` at a step, and the log density of its earlier coordinates. */
    locate(step: number, state: Points, i: number): { row: number; logPast: number } {
      let [row, logPast] = [0, 0];
      for (let j = 0; j < step && logPast > -Infinity; j++) {
        const cell = cellAt(axes[j], state[j][i]);
        logPast += logDensity(j, row, state[j][i], cell);
        row = row * counts[j] + cell;
      }
      return { row, logPast };
    },
    draw(step: number, row: number, ofCell: number, inCell: number): number {
      const cell = countUpTo(tables[step], ofCell, row * (counts[step] + 1), counts[step]) - 1;
      return pointIn(axes[step], cell, inCell);
    },
  };
}

/**
 * Draws a grid one coordinate at a time, as the step of a sequential sampler (Tanadkithirun 5.3).
 * The cell so far is read from the state, so resampling may come between steps.
 *
 * A grid suits one step's target, so the thesis serves the last step alone. To serve several, give a
 * grid over the coordinates of each. A step then draws from the equal mixture of the grids that reach
 * it, given the earlier coordinates. So of k grids, each is followed with at least 1/k of its density.
 */
export function gridSteps(grids: Grid | readonly Grid[]): GridSteps {
  const all = [grids].flat().map(coordinatesOf);
  return {
    advance(rng, step, state, logIncrements) {
      const parts = all.filter(({ dimension }) => dimension > step);
      if (parts.length === 0)
        throw new InputError(`No grid has a coordinate for step ${step + 1}. Use fewer steps.`, [
          "steps",
        ]);
      const [rows, logPasts] = createColumns(2, parts.length);
      const x = state[step];
      rng.fillUniform(x);
      for (let i = 0; i < x.length; i++) {
        let logTotal = -Infinity;
        for (let k = 0; k < parts.length; k++) {
          ({ row: rows[k], logPast: logPasts[k] } = parts[k].locate(step, state, i));
          logTotal = logAdd(logTotal, logPasts[k]);
        }
        // No grid goes on from here, so the particle ends.
        if (!(logTotal > -Infinity)) {
          logIncrements[i] = -Infinity;
          continue;
        }
        let chosen = 0;
        for (
          let k = 0, left = parts.length > 1 ? rng.uniform() : 0;
          k < parts.length && left >= 0;
          k++
        ) {
          if (logPasts[k] > -Infinity) chosen = k;
          left -= Math.exp(logPasts[k] - logTotal);
        }
        x[i] = parts[chosen].draw(step, rows[chosen], x[i], rng.uniform());
        let logDensity = -Infinity;
        for (let k = 0; k < parts.length; k++)
          if (logPasts[k] > -Infinity)
            logDensity = logAdd(
              logDensity,
              logPasts[k] - logTotal + parts[k].logDensity(step, rows[k], x[i]),
            );
        // Rounding can put a draw on the edge of an empty cell.
        logIncrements[i] = logDensity > -Infinity ? logIncrements[i] - logDensity : -Infinity;
      }
    },
  };
}
