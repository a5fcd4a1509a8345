// Normal and exponential variates by the ziggurat of Marsaglia and Tsang (2000), J. Stat. Software
// 5(8). The low 10 bits of a word pick a layer, and the top 52 a place across it.
import { fillBits, HALF_STEP, nextBits, nextUniform, ONE_BITS } from "./random";

const LAYERS = 1024;
const TWO_BITS: u64 = 0x4000000000000000;

/** A table holds each layer's edge, and from this offset the density there. It starts as zeros. */
const HEIGHTS = 8 * (LAYERS + 2);
const NORMAL = memory.data(2 * HEIGHTS, 16);
const EXPONENTIAL = memory.data(2 * HEIGHTS, 16);

function density(table: usize, x: f64): f64 {
  return Math.exp(table === NORMAL ? -0.5 * x * x : -x);
}

/** The area past `edge` over the density there. The normal's is Laplace's continued fraction. */
function tailRatio(table: usize, edge: f64): f64 {
  if (table === EXPONENTIAL) return 1;
  let fraction = edge;
  for (let k = 60; k > 0; k--) fraction = edge + k / fraction;
  return 1 / fraction;
}

/** The edges of the bases on which the layers just reach the density's peak, found by bisection. */
const NORMAL_BASE: f64 = 4.038849846109504;
const EXPONENTIAL_BASE: f64 = 9.256164544265543;

/** Stacks layers of equal area on a base with edge `edge`. */
function build(table: usize, edge: f64): void {
  let height = density(table, edge);
  const area = height * (edge + tailRatio(table, edge));
  store<f64>(table, area / height);
  for (let layer = 1; layer < LAYERS; layer++) {
    const x = table === NORMAL ? Math.sqrt(-2 * Math.log(height)) : -Math.log(height);
    store<f64>(table + 8 * layer, x);
    store<f64>(table + 8 * layer, height, HEIGHTS);
    height += area / x;
  }
  store<f64>(table + 8 * LAYERS, 1, HEIGHTS);
}

function beyondBase(table: usize, state: usize): f64 {
  const edge = load<f64>(table, 8);
  if (table === EXPONENTIAL) return edge - Math.log(nextUniform(state));
  let excess: f64;
  do excess = -Math.log(nextUniform(state)) / edge;
  while (-2 * Math.log(nextUniform(state)) < excess * excess);
  return edge + excess;
}

/** The whole test, for the under 1% of words that land outside the layer above. */
function tested(table: usize, state: usize, bits: u64): f64 {
  while (true) {
    const layer = table + (((bits as usize) & (LAYERS - 1)) << 3);
    const place =
      table === NORMAL
        ? reinterpret<f64>((bits >> 12) | TWO_BITS) - 3
        : reinterpret<f64>((bits >> 12) | ONE_BITS) - (1 - HALF_STEP);
    const x = place * load<f64>(layer);
    if (abs(x) < load<f64>(layer, 8)) return x;
    if (layer === table) return copysign(beyondBase(table, state), x);
    const bottom = load<f64>(layer, HEIGHTS);
    const height = bottom + nextUniform(state) * (load<f64>(layer, HEIGHTS + 8) - bottom);
    if (height < density(table, x)) return x;
    bits = nextBits(state);
  }
}

/** Turns pairs of words into variates until one needs the whole test. No call spills its registers. */
function acceptPairs(table: usize, at: usize, end: usize, shift: f64, scale: f64): usize {
  const exponent = i64x2.splat(table === NORMAL ? TWO_BITS : ONE_BITS);
  const origin = f64x2.splat(table === NORMAL ? 3 : 1 - HALF_STEP);
  const shifts = f64x2.splat(shift);
  const scales = f64x2.splat(scale);
  for (; at < end; at += 16) {
    const first = v128.load(table + ((load<u32>(at) & (LAYERS - 1)) << 3), 0, 8);
    const second = v128.load(table + ((load<u32>(at, 8) & (LAYERS - 1)) << 3), 0, 8);
    const place = f64x2.sub(v128.or(i64x2.shr_u(v128.load(at), 12), exponent), origin);
    const x = f64x2.mul(place, v128.shuffle<f64>(first, second, 0, 2));
    if (i64x2.bitmask(f64x2.ge(f64x2.abs(x), v128.shuffle<f64>(first, second, 1, 3)))) break;
    v128.store(at, f64x2.add(shifts, f64x2.mul(scales, x)));
  }
  return at;
}

function fill(table: usize, state: usize, out: usize, count: i32, shift: f64, scale: f64): void {
  fillBits(state, out, count);
  const end = out + 8 * count;
  for (let at = out; at < end; at += 16) {
    at = acceptPairs(table, at, end, shift, scale);
    if (at >= end) break;
    store<f64>(at, shift + scale * tested(table, state, load<u64>(at)));
    store<f64>(at, shift + scale * tested(table, state, load<u64>(at, 8)), 8);
  }
}

export function normals(state: usize, out: usize, count: i32, mean: f64, sd: f64): void {
  if (!load<f64>(NORMAL)) build(NORMAL, NORMAL_BASE);
  fill(NORMAL, state, out, count, mean, sd);
}

export function exponentials(state: usize, out: usize, count: i32, shift: f64, mean: f64): void {
  if (!load<f64>(EXPONENTIAL)) build(EXPONENTIAL, EXPONENTIAL_BASE);
  fill(EXPONENTIAL, state, out, count, shift, mean);
}
