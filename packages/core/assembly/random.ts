// Four interleaved xoshiro256++ generators (Blackman and Vigna 2021, ACM TOMS 47(4)), and the
// variates made from their bits. The state is 16 words: word w of lane l at 8·(4w + l).

const LAYERS = 1024;
/** Where the base layer ends and the tail begins; 0 until the tables are built. */
let tailStart: f64 = 0;
const EDGES = memory.data(8 * (LAYERS + 1), 16);
const HEIGHTS = memory.data(8 * (LAYERS + 1), 16);
const ONE_BITS: u64 = 0x3ff0000000000000;
const TWO_BITS: u64 = 0x4000000000000000;
const HALF_STEP: f64 = 1.1102230246251565e-16;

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

function nextUniform(state: usize): f64 {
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

/** Stacks layers of equal area on a base with edge `edge`, and returns the height reached. */
function stackLayers(edge: f64): f64 {
  // The tail's area is f(edge) times Mills's ratio, here from Laplace's continued fraction.
  let fraction = edge;
  for (let k = 60; k > 0; k--) fraction = edge + k / fraction;
  let height = Math.exp(-0.5 * edge * edge);
  const area = height * (edge + 1 / fraction);
  store<f64>(EDGES, area / height);
  for (let layer = 1; layer < LAYERS; layer++) {
    if (height >= 1) return Infinity;
    const x = Math.sqrt(-2 * Math.log(height));
    store<f64>(EDGES + 8 * layer, x);
    store<f64>(HEIGHTS + 8 * layer, height);
    height += area / x;
  }
  store<f64>(HEIGHTS + 8 * LAYERS, 1);
  return height;
}

/** Finds, by bisection, the base on which the layers just reach the density's peak. */
function buildZiggurat(): void {
  let low = 4.0;
  let high = 4.1;
  for (let step = 0; step < 48; step++) {
    const middle = 0.5 * (low + high);
    if (stackLayers(middle) > 1) low = middle;
    else high = middle;
  }
  stackLayers(high);
  tailStart = high;
}

/** The low 10 bits of a word pick the layer, and the top 52 a signed place across it. */
function placeInLayer(bits: u64): f64 {
  const edge = load<f64>(((bits as usize) & (LAYERS - 1)) << 3, EDGES);
  return (reinterpret<f64>((bits >> 12) | TWO_BITS) - 3) * edge;
}

/** The ziggurat's whole test, for the 0.4% of words that land outside the layer above. */
function normalFromEdge(state: usize, bits: u64): f64 {
  while (true) {
    const layer = ((bits as usize) & (LAYERS - 1)) << 3;
    const x = placeInLayer(bits);
    if (abs(x) < load<f64>(layer, EDGES + 8)) return x;
    if (!layer) {
      let excess: f64;
      do excess = -Math.log(nextUniform(state)) / tailStart;
      while (-2 * Math.log(nextUniform(state)) < excess * excess);
      return copysign(tailStart + excess, x);
    }
    const bottom = load<f64>(layer, HEIGHTS);
    const height = bottom + nextUniform(state) * (load<f64>(layer, HEIGHTS + 8) - bottom);
    if (height < Math.exp(-0.5 * x * x)) return x;
    bits = nextBits(state);
  }
}

/** Normal variates by the ziggurat of Marsaglia and Tsang (2000), J. Stat. Software 5(8). */
export function normals(state: usize, out: usize, count: i32, mean: f64, sd: f64): void {
  if (!tailStart) buildZiggurat();
  fillBits(state, out, count);
  const end = out + 8 * count;
  for (let at = out; at < end; at += 16) {
    at = acceptPairs(at, end, mean, sd);
    if (at >= end) break;
    store<f64>(at, mean + sd * normalFromEdge(state, load<u64>(at)));
    store<f64>(at, mean + sd * normalFromEdge(state, load<u64>(at, 8)), 8);
  }
}

/** Turns pairs of words into normals until one needs the whole test. No call spills its registers. */
function acceptPairs(at: usize, end: usize, mean: f64, sd: f64): usize {
  const two = i64x2.splat(TWO_BITS);
  const three = f64x2.splat(3);
  const means = f64x2.splat(mean);
  const sds = f64x2.splat(sd);
  for (; at < end; at += 16) {
    const first = v128.load((load<u32>(at) & (LAYERS - 1)) << 3, EDGES, 8);
    const second = v128.load((load<u32>(at, 8) & (LAYERS - 1)) << 3, EDGES, 8);
    const place = f64x2.sub(v128.or(i64x2.shr_u(v128.load(at), 12), two), three);
    const x = f64x2.mul(place, v128.shuffle<f64>(first, second, 0, 2));
    if (i64x2.bitmask(f64x2.ge(f64x2.abs(x), v128.shuffle<f64>(first, second, 1, 3)))) break;
    v128.store(at, f64x2.add(means, f64x2.mul(sds, x)));
  }
  return at;
}
