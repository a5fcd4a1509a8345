import { InputError, type Points, type Rng } from "@is/core";

/** A partition of a box into cells, with a density that is constant on each. */
export interface Grid {
  /** For each coordinate, the rising edges of its cells. */
  readonly edges: readonly (readonly number[])[];
  /** Each cell's mass, on any scale, with the last coordinate changing fastest. */
  readonly masses: ArrayLike<number>;
}

export interface GridSteps {
  /** Fills column `step` given the columns before it, and takes its log density from `logIncrements`. */
  advance(rng: Rng, step: number, state: Points, logIncrements: Float64Array): void;
}

/** The last of `count` rising values from `first` on that is at most x, counting from 0. */
function locate(values: ArrayLike<number>, first: number, count: number, x: number): number {
  let low = 0;
  for (let high = count; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (values[first + middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}

function checkGrid({ edges, masses }: Grid): void {
  for (const [j, axis] of edges.entries())
    if (axis.length < 2 || !axis.every((x, i) => Number.isFinite(x) && (!i || x > axis[i - 1])))
      throw new InputError("Give two or more finite, rising edges.", ["edges", j]);
  const cells = edges.reduce((count, axis) => count * (axis.length - 1), 1);
  const total = Array.from(masses).reduce((sum, mass) => (mass >= 0 ? sum + mass : NaN), 0);
  if (masses.length !== cells || !(total > 0 && total < Infinity))
    throw new InputError(
      `There are ${masses.length} masses, with sum ${total}. Give ${cells} finite ones, ` +
        "none negative and not all 0.",
      ["masses"],
    );
}

/**
 * Draws a partition proposal one coordinate at a time, with one uniform number for each
 * (Tanadkithirun 5.3). The cell so far is read from the state, so resampling may come between steps.
 */
export function gridSteps(grid: Grid): GridSteps {
  checkGrid(grid);
  const { edges } = grid;
  // For each coordinate and each cell of those before it: the conditional distribution at the edges.
  const tables: Float64Array[] = [];
  let masses = Float64Array.from(grid.masses);
  for (const { length } of [...edges].reverse()) {
    const totals = new Float64Array(masses.length / (length - 1));
    const table = new Float64Array(totals.length * length);
    for (let row = 0; row < totals.length; row++) {
      for (let k = 1; k < length; k++)
        table[row * length + k] = totals[row] += masses[row * (length - 1) + k - 1];
      for (let k = 1; k < length; k++) table[row * length + k] /= totals[row];
    }
    tables.unshift(table);
    masses = totals;
  }
  return {
    advance(rng, step, state, logIncrements) {
      const [axis, table, x] = [edges[step], tables[step], state[step]];
      rng.fillUniform(x);
      for (let i = 0; i < x.length; i++) {
        let row = 0;
        for (let j = 0; j < step; j++) {
          const cells = edges[j].length - 1;
          row = row * cells + locate(edges[j], 0, cells, state[j][i]);
        }
        const first = row * axis.length;
        const k = locate(table, first, axis.length - 1, x[i]);
        const chance = table[first + k + 1] - table[first + k];
        const width = axis[k + 1] - axis[k];
        const point = axis[k] + (width * (x[i] - table[first + k])) / chance;
        // Rounding must not carry a point into the next cell, which may be empty.
        x[i] = point < axis[k + 1] ? point : axis[k];
        logIncrements[i] -= Math.log(chance / width);
      }
    },
  };
}
