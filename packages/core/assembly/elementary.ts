// exp and log, two lanes at a time and in place, to within 2 units in the last place.

/** ln 2 in two parts, the first short enough for an exact product with any exponent (Cody–Waite). */
const LN2_HIGH: f64 = 0.6931471803691238;
const LN2_LOW: f64 = 1.9082149292705877e-10;
/** Adding 1.5·2⁵² rounds to an integer and leaves that integer in the low bits. */
const ROUNDER: f64 = 6755399441055744;
const LEAST_NORMAL: f64 = 2.2250738585072014e-308;

const EXP_STEPS = 128;
/** 2^(j/128), less the bits that shifting j into the exponent field will add back. */
const POWERS = memory.data(8 * EXP_STEPS, 16);
for (let j = 0; j < EXP_STEPS; j++) {
  const power = Math.pow(2, (j as f64) / EXP_STEPS);
  store<u64>(POWERS + 8 * j, reinterpret<u64>(power) - ((j as u64) << 45));
}

function multiplyAdd(x: v128, y: v128, constant: f64): v128 {
  return f64x2.add(f64x2.mul(x, y), f64x2.splat(constant));
}

/** exp(x − shift) = 2^(k/128) · exp(r), with |r| ≤ ln 2/256 and a Taylor series (Tang 1989). */
function expOrdinary(at: usize, end: usize, shift: f64): usize {
  const shifts = f64x2.splat(shift);
  const rounder = f64x2.splat(ROUNDER);
  for (; at < end; at += 16) {
    const x = f64x2.sub(v128.load(at), shifts);
    const vanishing = f64x2.lt(x, f64x2.splat(-746));
    const ordinary = v128.or(f64x2.lt(f64x2.abs(x), f64x2.splat(700)), vanishing);
    if (i64x2.bitmask(ordinary) !== 3) break;
    const rounded = f64x2.add(f64x2.mul(x, f64x2.splat(EXP_STEPS / Math.LN2)), rounder);
    const k = f64x2.sub(rounded, rounder);
    const rough = f64x2.sub(x, f64x2.mul(k, f64x2.splat(LN2_HIGH / EXP_STEPS)));
    const r = f64x2.sub(rough, f64x2.mul(k, f64x2.splat(LN2_LOW / EXP_STEPS)));
    const r2 = f64x2.mul(r, r);
    const low = inline.always(multiplyAdd(r, f64x2.splat(1.0 / 6), 0.5));
    const high = inline.always(multiplyAdd(r, f64x2.splat(1.0 / 120), 1.0 / 24));
    const expm1 = f64x2.add(r, f64x2.mul(r2, f64x2.add(low, f64x2.mul(r2, high))));
    const first = POWERS + ((i32x4.extract_lane(rounded, 0) & (EXP_STEPS - 1)) << 3);
    const second = POWERS + ((i32x4.extract_lane(rounded, 2) & (EXP_STEPS - 1)) << 3);
    const powers = v128.load64_lane(second, v128.load64_zero(first), 1);
    const scale = i64x2.add(powers, i64x2.shl(rounded, 45));
    v128.store(at, v128.andnot(f64x2.add(scale, f64x2.mul(scale, expm1)), vanishing));
  }
  return at;
}

export function exp(values: usize, count: i32, shift: f64): void {
  const end = values + 8 * count;
  for (let at = values; at < end; at += 16) {
    at = expOrdinary(at, end, shift);
    if (at >= end) break;
    store<f64>(at, Math.exp(load<f64>(at) - shift));
    store<f64>(at, Math.exp(load<f64>(at, 8) - shift), 8);
  }
}

/** log(2^k · m) with m in [√½, √2), from the series of 2·atanh(s), where s = (m − 1)/(m + 1). */
function logOrdinary(at: usize, end: usize): usize {
  const one = f64x2.splat(1);
  const rootHalf = f64x2.splat(Math.SQRT1_2);
  const rounder = f64x2.splat(ROUNDER);
  for (; at < end; at += 16) {
    const x = v128.load(at);
    const notSmall = f64x2.ge(x, f64x2.splat(LEAST_NORMAL));
    if (i64x2.bitmask(v128.and(notSmall, f64x2.lt(x, f64x2.splat(Infinity)))) !== 3) break;
    const biased = i64x2.shr_u(i64x2.add(x, i64x2.sub(one, rootHalf)), 52);
    const k = f64x2.sub(i64x2.add(rounder, biased), f64x2.splat(ROUNDER + 1023));
    const f = f64x2.sub(i64x2.add(i64x2.sub(x, i64x2.shl(biased, 52)), one), one);
    const s = f64x2.div(f, f64x2.add(f, f64x2.splat(2)));
    const z = f64x2.mul(s, s);
    const z2 = f64x2.mul(z, z);
    let odd = inline.always(multiplyAdd(z2, f64x2.splat(2.0 / 19), 2.0 / 15));
    let even = inline.always(multiplyAdd(z2, f64x2.splat(2.0 / 21), 2.0 / 17));
    odd = inline.always(multiplyAdd(z2, odd, 2.0 / 11));
    even = inline.always(multiplyAdd(z2, even, 2.0 / 13));
    odd = inline.always(multiplyAdd(z2, odd, 2.0 / 7));
    even = inline.always(multiplyAdd(z2, even, 2.0 / 9));
    odd = inline.always(multiplyAdd(z2, odd, 2.0 / 3));
    even = inline.always(multiplyAdd(z2, even, 2.0 / 5));
    const series = f64x2.add(f64x2.mul(z, odd), f64x2.mul(z2, even));
    // 2s = f − s·f, which keeps the exact f as the leading term.
    const small = f64x2.sub(f64x2.mul(k, f64x2.splat(LN2_LOW)), f64x2.mul(s, f64x2.sub(f, series)));
    v128.store(at, f64x2.add(f64x2.mul(k, f64x2.splat(LN2_HIGH)), f64x2.add(f, small)));
  }
  return at;
}

export function log(values: usize, count: i32): void {
  const end = values + 8 * count;
  for (let at = values; at < end; at += 16) {
    at = logOrdinary(at, end);
    if (at >= end) break;
    store<f64>(at, Math.log(load<f64>(at)));
    store<f64>(at, Math.log(load<f64>(at, 8)), 8);
  }
}
