import type { Points } from "../columns.js";
import type { Rng } from "./rng.js";

const BITS = 12;
const CELLS = 2 ** BITS;
const BELOW_ONE = 1 - 2 ** -53;

/**
 * Inner polynomial coefficients and initial direction numbers of Sobol dimensions 2 to 7, from
 * Joe and Kuo (2008), SIAM J. Sci. Comput. 30(5), 2635–2654.
 */
const GENERATORS: readonly (readonly [number, readonly number[]])[] = [
  [0, [1]],
  [1, [1, 3]],
  [1, [1, 3, 1]],
  [2, [1, 1, 1]],
  [1, [1, 1, 3, 3]],
  [4, [1, 3, 5, 13]],
];

function directionNumbers(coefficients: number, initial: readonly number[]): number[] {
  const degree = initial.length;
  const numbers = initial.map((m, bit) => m << (BITS - 1 - bit));
  for (let bit = degree; bit < BITS; bit++) {
    let next = numbers[bit - degree] ^ (numbers[bit - degree] >> degree);
    for (let lag = 1; lag < degree; lag++)
      if ((coefficients >> (degree - 1 - lag)) & 1) next ^= numbers[bit - lag];
    numbers.push(next);
  }
  return numbers;
}

function sequence(directions: readonly number[]): Uint16Array {
  const cells = new Uint16Array(CELLS);
  directions.forEach((direction, bit) => {
    for (let i = 0; i < 1 << bit; i++) cells[i + (1 << bit)] = cells[i] ^ direction;
  });
  return cells;
}

/** `reverse` reverses bits. `digits` are the Sobol sequences with the leading digit lowest. */
function buildTables(): { reverse: Uint16Array; digits: Uint16Array[] } {
  const reverse = sequence(Array.from({ length: BITS }, (_, bit) => 1 << (BITS - 1 - bit)));
  const others = GENERATORS.map((generator) => sequence(directionNumbers(...generator)));
  return { reverse, digits: [reverse, ...others].map((cells) => cells.map((c) => reverse[c])) };
}

let tables: ReturnType<typeof buildTables> | undefined;

/**
 * A bijection in which each bit is flipped according to the lower bits alone: Owen's scrambling by
 * the hash of Laine and Karras, with the constants of Burley (2020), JCGT 9(4). A uniform key makes
 * the result exactly uniform.
 */
function scramble(digits: number, key: number): number {
  let x = digits + key;
  x ^= Math.imul(x, 0x6c50b47c);
  x ^= Math.imul(x, 0xb82f1e52);
  x ^= Math.imul(x, 0xc7afe638);
  x ^= Math.imul(x, 0x8d22f6e6);
  return x & (CELLS - 1);
}

/**
 * Turns rows `start` to `end` (at most 4096) of up to 8 columns of independent uniforms into an
 * evenly spread set, in which each row is still exactly uniform on the cube.
 *
 * The first column takes one point from each of equal strata, and the others are scrambled Sobol
 * coordinates. The strata are rotated at random. If they were fixed, the edge of an event could
 * clip one stratum so thinly that all replicates agreed, and their spread would hide the error.
 */
export function spreadEvenly(rng: Rng, uniforms: Points, start: number, end: number): void {
  const { reverse, digits } = (tables ??= buildTables());
  const count = end - start;
  const first = uniforms[0];
  const rotation = rng.uniform();
  for (let i = 0; i < count; i++) {
    const turned = (i + first[start + i]) / count + rotation;
    first[start + i] = turned > 1 ? Math.min(turned - 1, BELOW_ONE) : Math.min(turned, BELOW_ONE);
  }
  for (let j = 1; j < uniforms.length; j++) {
    const [column, cells] = [uniforms[j], digits[j - 1]];
    const key = Math.floor(rng.uniform() * CELLS);
    for (let i = 0; i < count; i++) {
      const cell = reverse[scramble(cells[i], key)];
      column[start + i] = Math.min((cell + column[start + i]) / CELLS, BELOW_ONE);
    }
  }
}
