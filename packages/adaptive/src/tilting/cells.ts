// In normal scores z, a tilted density is φ(z)·exp(θ·x(z)). That is bounded and smooth even where
// the original has a pole or an edge, so one quadrature serves every continuous family.
import { InputError, type Distribution } from "@is/core";

/** Seven-point Gauss–Lobatto on [0, 1]. It includes the ends, so it also brackets the integrand. */
const OUTER = Math.sqrt((5 + 2 * Math.sqrt(5 / 3)) / 11);
const INNER = Math.sqrt((5 - 2 * Math.sqrt(5 / 3)) / 11);
const NODES = [-1, -OUTER, -INNER, 0, INNER, OUTER, 1].map((node) => (node + 1) / 2);
const SIDE = [1 / 42, (124 - 7 * Math.sqrt(15)) / 700, (124 + 7 * Math.sqrt(15)) / 700];
export const WEIGHTS = [...SIDE, 128 / 525, SIDE[2], SIDE[1], SIDE[0]];

/** The integrand is followed until it is this far below its peak, in logs. */
const NEGLIGIBLE = 50;
/** Untilted, the moments of a heavy tail need every score whose density a double can hold. */
const UNTILTED_REACH = 37;
/** Past this score, rounding in z²/2 spoils the density. */
const MAX_SCORE = 1e4;
const MAX_CELLS = 20_000;
/** The share of the integral by which one cell's quadrature, and its envelope, may be off. */
const TOLERANCE = { quadrature: 1e-12, envelope: 1e-3 };

export interface Cell {
  readonly start: number;
  readonly width: number;
  /** x and θ·(x − centre) − z²/2 at the nodes. */
  readonly values: Float64Array;
  readonly logs: readonly number[];
  readonly top: number;
  readonly bottom: number;
}

export interface Tilting {
  readonly base: Distribution;
  readonly theta: number;
  /** Subtracted from x, to keep a large location out of the exponent. */
  readonly centre: number;
}

function cellAt({ base, theta, centre }: Tilting, start: number, width: number): Cell {
  const scores = NODES.map((node) => start + width * node);
  const values = Float64Array.from(scores);
  base.fromNormal(values, values);
  const logs = scores.map((z, k) => (theta && theta * (values[k] - centre)) - (z * z) / 2);
  return { start, width, values, logs, top: Math.max(...logs), bottom: Math.min(...logs) };
}

function tooFar({ base, theta }: Tilting): InputError {
  const message = `θ = ${theta} tilts this ${base.family} distribution too far to compute with. Use a milder tilt.`;
  return new InputError(message, ["theta"]);
}

/** Widening cells from 0 out to both sides, as far as there can be mass. */
function coarseCells(tilting: Tilting): Cell[] {
  const { base, theta, centre } = tilting;
  const cells: Cell[] = [];
  let peak = -Infinity;
  for (const side of theta < 0 ? [-1, 1] : [1, -1]) {
    // Before a bound, a heavy tail can dip and rise again, so the bound itself must be negligible.
    const atEnd = theta * (base.support[side > 0 ? 1 : 0] - centre);
    for (let reach = 0; ;) {
      const width = Math.max(0.5, reach / 8);
      const cell = cellAt(tilting, side > 0 ? reach : -reach - width, width);
      reach += width;
      if (reach > MAX_SCORE || !(cell.top < Infinity)) throw tooFar(tilting);
      cells.push(cell);
      peak = Math.max(peak, cell.top);
      const ahead = Number.isFinite(atEnd) ? atEnd - (reach * reach) / 2 : -Infinity;
      if (theta === 0 ? reach > UNTILTED_REACH : Math.max(cell.top, ahead) < peak - NEGLIGIBLE)
        break;
    }
  }
  return cells;
}

function massOf({ logs, width }: Cell, peak: number): number {
  return width * logs.reduce((sum, log, k) => sum + WEIGHTS[k] * Math.exp(log - peak), 0);
}

/** Cells on which the integral has converged and the integrand is nearly flat. */
export function integrationCells(tilting: Tilting): Cell[] {
  const settled: Cell[] = [];
  for (let open = coarseCells(tilting); open.length > 0;) {
    const all = [...settled, ...open];
    if (all.length > MAX_CELLS) throw tooFar(tilting);
    const { top: peak, start, values } = all.reduce((a, b) => (b.top > a.top ? b : a));
    const total = all.reduce((sum, cell) => sum + massOf(cell, peak), 0);
    const rounding = 4 * Number.EPSILON * (start * start + Math.abs(tilting.theta * values[0]));
    open = open.flatMap((cell) => {
      const width = cell.width / 2;
      const halves = [0, width].map((offset) => cellAt(tilting, cell.start + offset, width));
      const top = Math.max(halves[0].top, halves[1].top);
      const error = massOf(halves[0], peak) + massOf(halves[1], peak) - massOf(cell, peak);
      const slack = width * (Math.exp(top - peak) - Math.exp(cell.bottom - peak));
      const fine =
        Math.abs(error) <= (TOLERANCE.quadrature + rounding) * total &&
        slack <= TOLERANCE.envelope * total;
      if (!fine) return halves;
      settled.push(...halves);
      return [];
    });
  }
  return settled;
}
