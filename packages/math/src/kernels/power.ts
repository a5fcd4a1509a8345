import { kernels, piece, SLOT_SIZE } from "./module.js";

// The layout of the table that assembly/power.ts reads.
const CELLS = 128;
const OCTAVES = 128;
const FIRST_OCTAVE = -64;
const TERMS = 6;

/** Up to this exponent, the first term that the series leaves out is below rounding. */
export const MOST_EXPONENT = 8;

function tableFor(exponent: number, factor: number): Float64Array {
  const table = new Float64Array(CELLS + OCTAVES + TERMS);
  for (let j = 0; j < CELLS; j++) table[j] = (1 + (j + 0.5) / CELLS) ** exponent;
  for (let k = 0; k < OCTAVES; k++)
    table[CELLS + k] = factor * (2 ** (FIRST_OCTAVE + k)) ** exponent;
  for (let n = 0, binomial = 1; n < TERMS; n++)
    table[CELLS + OCTAVES + n] = binomial *= (exponent - n) / (n + 1);
  return table;
}

/**
 * Makes a function that replaces each x by factor × x^exponent, to within a few units in the last
 * place, in less time than a logarithm. The exponent is from 0 to `MOST_EXPONENT`, and the factor
 * from 1e-100 to 1e100.
 */
export function scaledPower(exponent: number, factor: number): (values: Float64Array) => void {
  let table: Float64Array | undefined;
  return (values) => {
    const { wasm, slots } = kernels();
    const [{ address, numbers }, entries] = slots;
    entries.numbers.set((table ??= tableFor(exponent, factor)));
    for (let start = 0; start < values.length; start += SLOT_SIZE) {
      const part = piece(values, start);
      numbers.set(part);
      for (let i = 0; i < part.length; i++) {
        i += wasm.power(address + 8 * i, part.length - i, entries.address);
        if (i < part.length) numbers[i] = factor * numbers[i] ** exponent;
      }
      values.set(slots[0].head(part.length), start);
    }
  };
}
