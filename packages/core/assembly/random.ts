// Four interleaved xoshiro256++ generators (Blackman and Vigna 2021, ACM TOMS 47(4)).
// The state is 16 words: word w of lane l at 8·(4w + l).

export const ONE_BITS: u64 = 0x3ff0000000000000;
export const HALF_STEP: f64 = 1.1102230246251565e-16;

function rotate(x: v128, by: i32): v128 {
  return v128.or(i64x2.shl(x, by), i64x2.shr_u(x, 64 - by));
}

/** Writes `count` random words, rounded up to a multiple of four. */
export function fillBits(state: usize, out: usize, count: i32): void {
  let a0 = v128.load(state, 0);
  let b0 = v128.load(state, 16);
  let a1 = v128.load(state, 32);
  let b1 = v128.load(state, 48);
  let a2 = v128.load(state, 64);
  let b2 = v128.load(state, 80);
  let a3 = v128.load(state, 96);
  let b3 = v128.load(state, 112);
  for (let at = out, end = out + 8 * count; at < end; at += 32) {
    v128.store(at, i64x2.add(inline.always(rotate(i64x2.add(a0, a3), 23)), a0), 0);
    v128.store(at, i64x2.add(inline.always(rotate(i64x2.add(b0, b3), 23)), b0), 16);
    const aShifted = i64x2.shl(a1, 17);
    const bShifted = i64x2.shl(b1, 17);
    a2 = v128.xor(a2, a0);
    b2 = v128.xor(b2, b0);
    a3 = v128.xor(a3, a1);
    b3 = v128.xor(b3, b1);
    a1 = v128.xor(a1, a2);
    b1 = v128.xor(b1, b2);
    a0 = v128.xor(a0, a3);
    b0 = v128.xor(b0, b3);
    a2 = v128.xor(a2, aShifted);
    b2 = v128.xor(b2, bShifted);
    a3 = inline.always(rotate(a3, 45));
    b3 = inline.always(rotate(b3, 45));
  }
  v128.store(state, a0, 0);
  v128.store(state, b0, 16);
  v128.store(state, a1, 32);
  v128.store(state, b1, 48);
  v128.store(state, a2, 64);
  v128.store(state, b2, 80);
  v128.store(state, a3, 96);
  v128.store(state, b3, 112);
}

/** One word from the first lane, for the rare rejections. */
export function nextBits(state: usize): u64 {
  const s0 = load<u64>(state, 0);
  const s1 = load<u64>(state, 32);
  const s2 = load<u64>(state, 64) ^ s0;
  const s3 = load<u64>(state, 96);
  store<u64>(state, s0 ^ s3 ^ s1, 0);
  store<u64>(state, s1 ^ s2, 32);
  store<u64>(state, s2 ^ (s1 << 17), 64);
  store<u64>(state, rotl<u64>(s3 ^ s1, 45), 96);
  return rotl<u64>(s0 + s3, 23) + s0;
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
