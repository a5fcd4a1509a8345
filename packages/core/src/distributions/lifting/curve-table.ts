// Fast inversion in the manner of Derflinger, Hörmann and Leydold (2010), but as a function of a
// normal score, so that one table serves the centre and both far tails.

/** The table covers |z| < REACH, in cells that are fitted when first used. */
const REACH = 40;
const CELLS_PER_UNIT = 4;
/** A cell is cut into ever more pieces until all fit. At the last, misfits use the exact curve. */
const CUTS = [1, 4, 32];
const DEGREE = 7;
/** A piece is its form, then its coefficients in Newton's form. */
const STRIDE = DEGREE + 2;
/** Forms: x itself is the polynomial; or ±1 for ±exp(polynomial); or nothing fits. */
const PLAIN = 0;
const EXACT = 2;
/** The error allowed, as a shift in z. */
const TOLERANCE = 1e-11;

/** Chebyshev points on [0, 1]. Even ones are interpolated, and odd ones check the result. */
const chebyshev = (k: number): number => Math.sin((Math.PI * k) / (4 * DEGREE)) ** 2;
const [N1, N2, N3, N4, N5, N6] = [2, 4, 6, 8, 10, 12].map(chebyshev);

function evaluate(c: Float64Array, at: number, t: number): number {
  const inner = c[at + 5] + (t - N4) * (c[at + 6] + (t - N5) * (c[at + 7] + (t - N6) * c[at + 8]));
  const value =
    c[at + 1] +
    t * (c[at + 2] + (t - N1) * (c[at + 3] + (t - N2) * (c[at + 4] + (t - N3) * inner)));
  return c[at] === PLAIN ? value : c[at] * Math.exp(value);
}

/** Fits `piece` to the curve on [start, start + width]. Returns whether it met the tolerance. */
function fitPiece(
  curve: (z: number) => number,
  start: number,
  width: number,
  piece: Float64Array,
): boolean {
  const points = Array.from({ length: 2 * DEGREE + 1 }, (_, k) => chebyshev(k));
  const exact = points.map((t) => curve(start + width * t));
  const isClose = (x: number, k: number): boolean => {
    if (k % 2 === 0) return true;
    const slope = (exact[k + 1] - exact[k - 1]) / (width * (points[k + 1] - points[k - 1]));
    const allowed = TOLERANCE * Math.min(slope, 100 * Math.abs(x)) + 1e-15 * Math.abs(x);
    return Math.abs(evaluate(piece, 0, points[k]) - x) <= allowed;
  };
  for (const form of [PLAIN, Math.sign(exact[0])]) {
    piece[0] = form;
    for (let k = 0; k <= DEGREE; k++)
      piece[k + 1] = form === PLAIN ? exact[2 * k] : Math.log(form * exact[2 * k]);
    for (let order = 1; order <= DEGREE; order++) {
      for (let k = DEGREE; k >= order; k--) {
        piece[k + 1] = (piece[k + 1] - piece[k]) / (points[2 * k] - points[2 * (k - order)]);
      }
    }
    if (exact.every(isClose)) return true;
  }
  piece[0] = EXACT;
  return false;
}

/** An increasing function of z, tabulated. Each cell depends on the curve alone, not on past calls. */
export class CurveTable {
  readonly #curve: (z: number) => number;
  readonly #cells = Array.from<Float64Array | undefined>({
    length: 2 * REACH * CELLS_PER_UNIT + 1,
  });

  constructor(curve: (z: number) => number) {
    this.#curve = curve;
  }

  map(normals: Float64Array, out: Float64Array): void {
    const cells = this.#cells;
    for (let i = 0; i < normals.length; i++) {
      const z = normals[i];
      if (!(Math.abs(z) < REACH)) {
        out[i] = this.#curve(z);
        continue;
      }
      const position = (z + REACH) * CELLS_PER_UNIT;
      const index = position | 0;
      const cell = (cells[index] ??= this.#fitCell(index));
      const within = (position - index) * ((cell.length / STRIDE) | 0);
      const piece = within | 0;
      const at = piece * STRIDE;
      if (cell[at] === EXACT) out[i] = this.#curve(z);
      else out[i] = evaluate(cell, at, within - piece);
    }
  }

  #fitCell(index: number): Float64Array {
    const start = index / CELLS_PER_UNIT - REACH;
    for (let attempt = 0; ; attempt++) {
      const pieces = CUTS[attempt];
      const last = attempt === CUTS.length - 1;
      const width = 1 / (CELLS_PER_UNIT * pieces);
      const cell = new Float64Array(pieces * STRIDE);
      let fits = true;
      for (let k = 0; k < pieces && (fits || last); k++) {
        fits = fitPiece(this.#curve, start + k * width, width, cell.subarray(k * STRIDE));
      }
      if (fits || last) return cell;
    }
  }
}
