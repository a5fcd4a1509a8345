export const modulations = ["bpsk", "qpsk", "8psk", "16qam", "64qam"] as const;
export type Modulation = (typeof modulations)[number];

/** A point of the complex plane. */
export type Vector = readonly [number, number];

/** A constellation of mean energy 1. A symbol's index is its Gray label. */
export interface Constellation {
  readonly bits: number;
  readonly points: readonly Vector[];
  /** From any symbol to each side of its decision region. */
  readonly distance: number;
  /** Each symbol's outward unit normals. A symmetry of the constellation turns any into any other. */
  readonly sides: readonly (readonly Vector[])[];
  /** The amplitudes of one axis in rising order, if the axes are decided separately. */
  readonly levels?: readonly number[];
  /** The label of the nearest symbol. */
  readonly decide: (x: number, y: number) => number;
}

export const gray = (rank: number): number => rank ^ (rank >> 1);

function grid(axes: 1 | 2, axisBits: number): Constellation {
  const size = 2 ** axisBits;
  const rows = axes === 2 ? size : 1;
  const distance = Math.sqrt(3 / (axes * (size ** 2 - 1)));
  const levels = Array.from({ length: size }, (_, i) => (2 * i + 1 - size) * distance);
  const points: Vector[] = [];
  const sides: Vector[][] = [];
  for (let row = 0; row < rows; row++)
    for (let column = 0; column < size; column++) {
      const label = (gray(row) << axisBits) | gray(column);
      points[label] = [levels[column], axes === 2 ? levels[row] : 0];
      sides[label] = [];
      if (column > 0) sides[label].push([-1, 0]);
      if (column < size - 1) sides[label].push([1, 0]);
      if (row > 0) sides[label].push([0, -1]);
      if (row < rows - 1) sides[label].push([0, 1]);
    }
  const slice = (x: number) =>
    gray(Math.max(0, Math.min(size - 1, Math.floor(x / (2 * distance)) + size / 2)));
  const decide = axes === 2 ? (x: number, y: number) => (slice(y) << axisBits) | slice(x) : slice;
  return { bits: axes * axisBits, points, distance, sides, levels, decide };
}

function ring(bits: number): Constellation {
  const size = 2 ** bits;
  const step = (2 * Math.PI) / size;
  const turn = (step + Math.PI) / 2;
  const at = (angle: number): Vector => [Math.cos(angle), Math.sin(angle)];
  const points: Vector[] = [];
  const sides: Vector[][] = [];
  for (let rank = 0; rank < size; rank++) {
    points[gray(rank)] = at(rank * step);
    sides[gray(rank)] = [at(rank * step + turn), at(rank * step - turn)];
  }
  const decide = (x: number, y: number) => gray(Math.round(Math.atan2(y, x) / step) & (size - 1));
  return { bits, points, distance: Math.sin(step / 2), sides, decide };
}

const BUILDERS: Record<Modulation, () => Constellation> = {
  bpsk: () => grid(1, 1),
  qpsk: () => grid(2, 1),
  "8psk": () => ring(3),
  "16qam": () => grid(2, 2),
  "64qam": () => grid(2, 3),
};

export const constellationOf = (modulation: Modulation): Constellation => BUILDERS[modulation]();
