import { InputError } from "@is/core";
import * as z from "zod";
import { bitCount } from "../bits.js";

/** Decoding scores all 2^k codewords. */
const MAX_DIMENSION = 16;
const MAX_LENGTH = 128;
const GENERATOR = ["code", "generator"];

/** Systematic cyclic codes; bit i of `polynomial` is the coefficient of x^i. */
const NAMED = {
  "hamming-7-4": { k: 4, polynomial: 0b1011, extended: false },
  "hamming-8-4": { k: 4, polynomial: 0b1011, extended: true },
  "hamming-15-11": { k: 11, polynomial: 0b10011, extended: false },
  "golay-23-12": { k: 12, polynomial: 0b110001110101, extended: false },
  "golay-24-12": { k: 12, polynomial: 0b110001110101, extended: true },
};
type Name = keyof typeof NAMED;
const NAMES = Object.keys(NAMED) as Name[];

export const codeSchema = z
  .union([z.enum(NAMES), z.strictObject({ generator: z.array(z.array(z.number())) })], {
    error: ({ input }) =>
      `${JSON.stringify(input)} is not a code; use ${NAMES.join(", ")} or {generator: rows of 0 and 1}`,
  })
  .describe("A linear block code, decoded by soft maximum likelihood");

export interface CodePlan {
  /** Information bits a word. */
  readonly k: number;
  /** For each coded bit, the mask of the information bits that it sums. */
  readonly columns: readonly number[];
  readonly rayleigh: boolean;
}

function cyclicGenerator({ k, polynomial, extended }: (typeof NAMED)[Name]): number[][] {
  const checks = 31 - Math.clz32(polynomial);
  let remainder = 1 << (checks - 1);
  return Array.from({ length: k }, (_, i) => {
    remainder <<= 1;
    if (remainder >> checks) remainder ^= polynomial;
    const word = (1 << (checks + i)) | remainder;
    const row = Array.from({ length: checks + k }, (_bit, j) => (word >> j) & 1);
    return extended ? [...row, bitCount(word) & 1] : row;
  });
}

function checkGenerator(rows: readonly (readonly number[])[]): void {
  if (rows.length === 0 || rows.length > MAX_DIMENSION) {
    throw new InputError(
      `has ${rows.length} rows; maximum-likelihood decoding takes from 1 to ${MAX_DIMENSION} information bits`,
      GENERATOR,
    );
  }
  const n = rows[0].length;
  if (n === 0 || n > MAX_LENGTH) {
    throw new InputError(`has ${n} columns; a word takes from 1 to ${MAX_LENGTH} bits`, GENERATOR);
  }
  const basis: bigint[] = [];
  rows.forEach((row, i) => {
    const path = [...GENERATOR, i];
    if (row.length !== n)
      throw new InputError(`has ${row.length} bits; give ${n}, as in the first row`, path);
    const bad = row.findIndex((bit) => bit !== 0 && bit !== 1);
    if (bad >= 0) throw new InputError(`is ${row[bad]}; use 0 or 1`, [...path, bad]);
    // Gaussian elimination over GF(2): a sum is smaller just when it clears the leading bit.
    let rest = BigInt(`0b${row.join("")}`);
    for (const vector of basis) if ((rest ^ vector) < rest) rest ^= vector;
    if (rest === 0n) {
      throw new InputError(
        `is zero or a sum of earlier rows, so the rank is below ${rows.length}; remove the row`,
        path,
      );
    }
    basis.push(rest);
  });
}

/** Gray-mapped QPSK is two BPSK channels, so both have the same plan. */
export function planCode(
  code: z.output<typeof codeSchema>,
  { modulation, fading }: { modulation: string; fading: string },
): CodePlan {
  if (modulation !== "bpsk" && modulation !== "qpsk") {
    throw new InputError(`${modulation} cannot carry a code; use bpsk or qpsk`, ["modulation"]);
  }
  const rows = typeof code === "string" ? cyclicGenerator(NAMED[code]) : code.generator;
  checkGenerator(rows);
  const columns = rows[0].map((_, j) => rows.reduce((mask, row, i) => mask | (row[j] << i), 0));
  return { k: rows.length, columns, rayleigh: fading === "rayleigh" };
}
