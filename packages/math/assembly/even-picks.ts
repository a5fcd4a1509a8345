// Picks equally likely rows without a table, by Lemire's (2019) method: a random word times the number
// of rows has the pick as its high half, and is unbiased unless its low half is below 2^bits mod rows.
// One biased lane drops its whole vector, which needs no branch and leaves the others independent.
import { fillBits } from "./random";

const MOST_WORDS = 256;
const BITS = memory.data(8 * MOST_WORDS, 16);

/** The number of 16-bit words. They are used in place of 32-bit ones if at most one in 32 is biased. */
const SHORT_WORDS: u32 = 65536;
const MOST_BIASED: u32 = 2048;

function placeShort(end: usize, out: usize, rows: u32, first: u32): usize {
  const size = i16x8.splat(rows as i16);
  const least = i16x8.splat((SHORT_WORDS % rows) as i16);
  const base = i32x4.splat(first);
  for (let at = BITS; at < end; at += 16) {
    const words = v128.load(at);
    const low = i32x4.shr_u(i32x4.extmul_low_i16x8_u(words, size), 16);
    const high = i32x4.shr_u(i32x4.extmul_high_i16x8_u(words, size), 16);
    v128.store(out, i32x4.add(base, i32x4.shl(low, 4)), 0);
    v128.store(out, i32x4.add(base, i32x4.shl(high, 4)), 16);
    out += (!v128.any_true(i16x8.sub_sat_u(least, i16x8.mul(words, size))) as u32) << 5;
  }
  return out;
}

function placeLong(end: usize, out: usize, rows: u32, first: u32): usize {
  const size = i32x4.splat(rows);
  const least = i32x4.splat((~rows + 1) % rows);
  const base = i32x4.splat(first);
  for (let at = BITS; at < end; at += 16) {
    const words = v128.load(at);
    const low = i64x2.extmul_low_i32x4_u(words, size);
    const high = i64x2.extmul_high_i32x4_u(words, size);
    v128.store(out, i32x4.add(base, i32x4.shl(i32x4.shuffle(low, high, 1, 3, 5, 7), 4)));
    out += (!v128.any_true(i32x4.lt_u(i32x4.shuffle(low, high, 0, 2, 4, 6), least)) as u32) << 4;
  }
  return out;
}

/** Writes the offsets of picks among `rows` rows from offset `first`. It may write 64 bytes past `end`. */
export function fillEvenPicks(state: usize, out: usize, end: usize, rows: u32, first: u32): void {
  const isShort = rows < SHORT_WORDS && SHORT_WORDS % rows <= MOST_BIASED;
  while (out < end) {
    // A word gives four short picks or two long ones, and a pick is four bytes.
    const wanted = ((end - out) as i32) >> (isShort ? 4 : 3);
    const words = min((wanted + 4) & ~3, MOST_WORDS);
    fillBits(state, BITS, words);
    const last = BITS + 8 * words;
    out = isShort ? placeShort(last, out, rows, first) : placeLong(last, out, rows, first);
  }
}
