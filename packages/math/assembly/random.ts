// Four interleaved SFC64 generators (Doty-Humphrey's, from PractRand, and one of NumPy's).
// The state is 16 words: word w of lane l at 8·(4w + l). The last is a counter, so no lane can
// repeat within 2⁶⁴ steps.

export const ONE_BITS: u64 = 0x3ff0000000000000;
export const HALF_STEP: f64 = 1.1102230246251565e-16;

/** Read from memory, a constant stays in a register. */
const ONES = memory.data<u64>([1, 1], 16);

function nextA(b: v128): v128 {
  return v128.xor(b, i64x2.shr_u(b, 11));
}

function nextB(c: v128): v128 {
  return i64x2.add(c, i64x2.shl(c, 3));
}

function nextC(c: v128, word: v128): v128 {
  return i64x2.add(v128.or(i64x2.shl(c, 24), i64x2.shr_u(c, 40)), word);
}

/** Writes `count` random words, rounded up to a multiple of four. */
export function fillBits(state: usize, out: usize, count: i32): void {
  let a0 = v128.load(state, 0);
  let a1 = v128.load(state, 16);
  let b0 = v128.load(state, 32);
  let b1 = v128.load(state, 48);
  let c0 = v128.load(state, 64);
  let c1 = v128.load(state, 80);
  let counter0 = v128.load(state, 96);
  let counter1 = v128.load(state, 112);
  const one = v128.load(ONES);
  for (let at = out, end = out + 8 * count; at < end; at += 32) {
    const word0 = i64x2.add(i64x2.add(a0, counter0), b0);
    const word1 = i64x2.add(i64x2.add(a1, counter1), b1);
    v128.store(at, word0, 0);
    v128.store(at, word1, 16);
    counter0 = i64x2.add(counter0, one);
    counter1 = i64x2.add(counter1, one);
    a0 = inline.always(nextA(b0));
    a1 = inline.always(nextA(b1));
    b0 = inline.always(nextB(c0));
    b1 = inline.always(nextB(c1));
    c0 = inline.always(nextC(c0, word0));
    c1 = inline.always(nextC(c1, word1));
  }
  v128.store(state, a0, 0);
  v128.store(state, a1, 16);
  v128.store(state, b0, 32);
  v128.store(state, b1, 48);
  v128.store(state, c0, 64);
  v128.store(state, c1, 80);
  v128.store(state, counter0, 96);
  v128.store(state, counter1, 112);
}

/** One word from the first lane, for the rare rejections. */
export function nextBits(state: usize): u64 {
  const b = load<u64>(state, 32);
  const c = load<u64>(state, 64);
  const counter = load<u64>(state, 96);
  const word = load<u64>(state, 0) + counter + b;
  store<u64>(state, b ^ (b >> 11), 0);
  store<u64>(state, c + (c << 3), 32);
  store<u64>(state, rotl<u64>(c, 24) + word, 64);
  store<u64>(state, counter + 1, 96);
  return word;
}

export function nextUniform(state: usize): f64 {
  return reinterpret<f64>((nextBits(state) >> 12) | ONE_BITS) - (1 - HALF_STEP);
}

/** Midpoints of 2⁵² equal cells of (0, 1), so that neither u nor 1 − u is ever 0. */
export function uniforms(state: usize, out: usize, count: i32): void {
  fillBits(state, out, count);
  const one = i64x2.splat(ONE_BITS);
  const offset = f64x2.splat(1 - HALF_STEP);
  for (let at = out, end = out + 8 * count; at < end; at += 16)
    v128.store(at, f64x2.sub(v128.or(i64x2.shr_u(v128.load(at), 12), one), offset));
}
