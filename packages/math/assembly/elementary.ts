// exp and log, two lanes at a time and in place, to within 2 units in the last place.
// An odd count is padded with an ordinary value, as a stale one could send its pair down the slow
// path, whose last bit may differ.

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

// One long chain of dependent steps leaves the processor idle, so each function goes over a tile
// twice: once to reduce the argument, and once for the series.
const TILE_BYTES = 1024;
const HELD = memory.data(2 * TILE_BYTES, 16);

function multiplyAdd(x: v128, y: v128, constant: f64): v128 {
  return f64x2.add(f64x2.mul(x, y), f64x2.splat(constant));
}

/** exp(x − shift) = 2^(k/128) · exp(r), with |r| ≤ ln 2/256 (Tang 1989). Leaves r, and holds the power. */
function reduceForExp(at: usize, end: usize, shift: f64): usize {
  const shifts = f64x2.splat(shift);
  const rounder = f64x2.splat(ROUNDER);
  for (let held = HELD; at < end; at += 16, held += 16) {
    const x = f64x2.sub(v128.load(at), shifts);
    const vanishing = f64x2.lt(x, f64x2.splat(-746));
    const ordinary = v128.or(f64x2.lt(f64x2.abs(x), f64x2.splat(700)), vanishing);
    if (i64x2.bitmask(ordinary) !== 3) break;
    const rounded = f64x2.add(f64x2.mul(x, f64x2.splat(EXP_STEPS / Math.LN2)), rounder);
    const k = f64x2.sub(rounded, rounder);
    const rough = f64x2.sub(x, f64x2.mul(k, f64x2.splat(LN2_HIGH / EXP_STEPS)));
    const r = f64x2.sub(rough, f64x2.mul(k, f64x2.splat(LN2_LOW / EXP_STEPS)));
    v128.store(at, v128.andnot(r, vanishing));
    v128.store(held, rounded);
    v128.store(held, vanishing, TILE_BYTES);
  }
  return at;
}

function expSeries(at: usize, end: usize): void {
  for (let held = HELD; at < end; at += 16, held += 16) {
    const r = v128.load(at);
    const r2 = f64x2.mul(r, r);
    const low = inline.always(multiplyAdd(r, f64x2.splat(1.0 / 6), 0.5));
    const high = inline.always(multiplyAdd(r, f64x2.splat(1.0 / 120), 1.0 / 24));
    const expm1 = f64x2.add(r, f64x2.mul(r2, f64x2.add(low, f64x2.mul(r2, high))));
    const first = v128.load64_zero((load<u32>(held) & (EXP_STEPS - 1)) << 3, POWERS);
    const powers = v128.load64_lane((load<u32>(held, 8) & (EXP_STEPS - 1)) << 3, first, 1, POWERS);
    const power = i64x2.add(powers, i64x2.shl(v128.load(held), 45));
    const scale = v128.andnot(power, v128.load(held, TILE_BYTES));
    v128.store(at, f64x2.add(scale, f64x2.mul(scale, expm1)));
  }
}

export function exp(values: usize, count: i32, shift: f64): void {
  if (count & 1) store<f64>(values + 8 * count, shift);
  for (let at = values, end = values + 8 * count; at < end;) {
    const tileEnd = min(end, at + TILE_BYTES);
    const start = at;
    at = reduceForExp(start, tileEnd, shift);
    expSeries(start, at);
    if (at >= tileEnd) continue;
    store<f64>(at, Math.exp(load<f64>(at) - shift));
    store<f64>(at, Math.exp(load<f64>(at, 8) - shift), 8);
    at += 16;
  }
}

/** x = 2^k · m with m in [√½, √2). Leaves f = m − 1, and holds k and s = f/(m + 1). */
function reduceForLog(at: usize, end: usize): usize {
  const one = f64x2.splat(1);
  const rootHalf = f64x2.splat(Math.SQRT1_2);
  const rounder = f64x2.splat(ROUNDER);
  for (let held = HELD; at < end; at += 16, held += 16) {
    const x = v128.load(at);
    const notSmall = f64x2.ge(x, f64x2.splat(LEAST_NORMAL));
    if (i64x2.bitmask(v128.and(notSmall, f64x2.lt(x, f64x2.splat(Infinity)))) !== 3) break;
    const biased = i64x2.shr_u(i64x2.add(x, i64x2.sub(one, rootHalf)), 52);
    const f = f64x2.sub(i64x2.add(i64x2.sub(x, i64x2.shl(biased, 52)), one), one);
    v128.store(at, f);
    v128.store(held, f64x2.div(f, f64x2.add(f, f64x2.splat(2))));
    v128.store(
      held,
      f64x2.sub(i64x2.add(rounder, biased), f64x2.splat(ROUNDER + 1023)),
      TILE_BYTES,
    );
  }
  return at;
}

/** log m = 2·atanh(s), by its series in z = s², summed in pairs to keep the chains short (Estrin). */
function logSeries(at: usize, end: usize): void {
  for (let held = HELD; at < end; at += 16, held += 16) {
    const s = v128.load(held);
    const z = f64x2.mul(s, s);
    const z2 = f64x2.mul(z, z);
    const z4 = f64x2.mul(z2, z2);
    const a = inline.always(multiplyAdd(z, f64x2.splat(2.0 / 5), 2.0 / 3));
    const b = inline.always(multiplyAdd(z, f64x2.splat(2.0 / 9), 2.0 / 7));
    const c = inline.always(multiplyAdd(z, f64x2.splat(2.0 / 13), 2.0 / 11));
    const d = inline.always(multiplyAdd(z, f64x2.splat(2.0 / 17), 2.0 / 15));
    const e = inline.always(multiplyAdd(z, f64x2.splat(2.0 / 21), 2.0 / 19));
    const high = f64x2.add(f64x2.add(c, f64x2.mul(z2, d)), f64x2.mul(z4, e));
    const series = f64x2.add(f64x2.add(a, f64x2.mul(z2, b)), f64x2.mul(z4, high));
    const f = v128.load(at);
    const k = v128.load(held, TILE_BYTES);
    // 2s = f − s·f, which keeps the exact f as the leading term.
    const lead = f64x2.sub(f64x2.mul(k, f64x2.splat(LN2_LOW)), f64x2.mul(s, f));
    const small = f64x2.add(lead, f64x2.mul(f64x2.mul(s, z), series));
    v128.store(at, f64x2.add(f64x2.mul(k, f64x2.splat(LN2_HIGH)), f64x2.add(f, small)));
  }
}

export function log(values: usize, count: i32): void {
  if (count & 1) store<f64>(values + 8 * count, 1);
  for (let at = values, end = values + 8 * count; at < end;) {
    const tileEnd = min(end, at + TILE_BYTES);
    const start = at;
    at = reduceForLog(start, tileEnd);
    logSeries(start, at);
    if (at >= tileEnd) continue;
    store<f64>(at, Math.log(load<f64>(at)));
    store<f64>(at, Math.log(load<f64>(at, 8)), 8);
    at += 16;
  }
}
