// Picks rows, evenly or from an alias table (see src/kernels/alias-cells.ts), and sums their values.
// Values come in pairs of columns, 16 bytes a row, and a pick is its row's offset in a pair.
import { fillEvenPicks } from "./even-picks";
import { fillBits, nextBits } from "./random";

const BLOCK = 1024;
/** A block of 32-bit random words, each of which is replaced by its pick. */
const PICKS = memory.data(4 * BLOCK + 64, 16);

function cellOf(table: usize, shift: u32, word: u32): usize {
  return table + ((word >> shift) << 4);
}

/** The cell's own row or its alias, without a branch, which could not be predicted. */
function choose(cell: usize, isAlias: bool): u32 {
  return load<u32>(cell + ((isAlias as u32) << 2), 8);
}

/** Picks four rows at a time, summing the first pair, until a word ties with its cell's cut. */
function pickUntied(
  at: usize,
  end: usize,
  table: usize,
  shift: u32,
  pair: usize,
  total: usize,
): usize {
  let sum = v128.load(total);
  for (; at + 16 <= end; at += 16) {
    const word0 = load<u32>(at, 0);
    const cell0 = inline.always(cellOf(table, shift, word0));
    const cut0 = load<u32>(cell0);
    if (word0 === cut0) break;
    const row0 = inline.always(choose(cell0, word0 > cut0));
    const word1 = load<u32>(at, 4);
    const cell1 = inline.always(cellOf(table, shift, word1));
    const cut1 = load<u32>(cell1);
    if (word1 === cut1) break;
    const row1 = inline.always(choose(cell1, word1 > cut1));
    const word2 = load<u32>(at, 8);
    const cell2 = inline.always(cellOf(table, shift, word2));
    const cut2 = load<u32>(cell2);
    if (word2 === cut2) break;
    const row2 = inline.always(choose(cell2, word2 > cut2));
    const word3 = load<u32>(at, 12);
    const cell3 = inline.always(cellOf(table, shift, word3));
    const cut3 = load<u32>(cell3);
    if (word3 === cut3) break;
    const row3 = inline.always(choose(cell3, word3 > cut3));
    store<u32>(at, row0, 0);
    store<u32>(at, row1, 4);
    store<u32>(at, row2, 8);
    store<u32>(at, row3, 12);
    const first = f64x2.add(v128.load(pair + row0), v128.load(pair + row1));
    const second = f64x2.add(v128.load(pair + row2), v128.load(pair + row3));
    sum = f64x2.add(sum, f64x2.add(first, second));
  }
  v128.store(total, sum);
  return at;
}

/** One pick. A tie is settled by 32 more bits, against the rest of the cut. */
function pickOne(state: usize, table: usize, shift: u32, word: u32): u32 {
  const cell = cellOf(table, shift, word);
  const cut = load<u32>(cell);
  if (word !== cut) return choose(cell, word > cut);
  return choose(cell, ((nextBits(state) >> 32) as u32) >= load<u32>(cell, 4));
}

function sumPicked(end: usize, pair: usize, total: usize): void {
  let sum = v128.load(total);
  let at = PICKS;
  for (; at + 16 <= end; at += 16) {
    const first = f64x2.add(v128.load(pair + load<u32>(at)), v128.load(pair + load<u32>(at, 4)));
    const second = f64x2.add(
      v128.load(pair + load<u32>(at, 8)),
      v128.load(pair + load<u32>(at, 12)),
    );
    sum = f64x2.add(sum, f64x2.add(first, second));
  }
  for (; at < end; at += 4) sum = f64x2.add(sum, v128.load(pair + load<u32>(at)));
  v128.store(total, sum);
}

function countPicked(end: usize, counts: usize): void {
  for (let at = PICKS; at < end; at += 4) {
    const count = counts + (load<u32>(at) >> 1);
    store<f64>(count, load<f64>(count) + 1);
  }
}

/**
 * Resamples the `stratumSize` rows from row `start`, making `count` of the picks from the table and
 * the others evenly. Writes each column's total, and adds to `counts` unless that is 0.
 */
export function pick(
  state: usize,
  table: usize,
  shift: u32,
  count: i32,
  start: i32,
  stratumSize: i32,
  pairs: usize,
  pairCount: i32,
  rows: i32,
  totals: usize,
  counts: usize,
): void {
  for (let k = 0; k < pairCount; k++) v128.store(totals + 16 * k, f64x2.splat(0));
  for (let left = count; left > 0; left -= BLOCK) {
    const size = min(left, BLOCK);
    const end = PICKS + 4 * size;
    fillBits(state, PICKS, (size + 1) >> 1);
    for (let at = PICKS; at < end; at += 4) {
      at = pickUntied(at, end, table, shift, pairs, totals);
      if (at >= end) break;
      const row = pickOne(state, table, shift, load<u32>(at));
      store<u32>(at, row);
      v128.store(totals, f64x2.add(v128.load(totals), v128.load(pairs + row)));
    }
    for (let k = 1; k < pairCount; k++) sumPicked(end, pairs + 16 * k * rows, totals + 16 * k);
    if (counts) countPicked(end, counts);
  }
  for (let left = stratumSize - count; left > 0; left -= BLOCK) {
    const end = PICKS + 4 * min(left, BLOCK);
    fillEvenPicks(state, PICKS, end, stratumSize, 16 * start);
    for (let k = 0; k < pairCount; k++) sumPicked(end, pairs + 16 * k * rows, totals + 16 * k);
    if (counts) countPicked(end, counts);
  }
}
