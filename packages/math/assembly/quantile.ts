// The two commoner ranges of Wichura's normal quantile, whose coefficients are in `table`.
// See src/special/normal-quantile.ts.
import { log } from "./elementary";

const CENTRE: f64 = 0.425;
/** The near tail's range ends at √(−log p) = 5. */
const LEAST_NEAR: f64 = 1.4e-11;
/** The table is the top and bottom polynomials of the centre, and then of the near tail. */
const POLYNOMIAL_BYTES = 64;

/** Eight coefficients, the highest first. */
function polynomial(table: usize, x: v128): v128 {
  let sum = v128.load64_splat(table);
  sum = f64x2.add(f64x2.mul(sum, x), v128.load64_splat(table, 8));
  sum = f64x2.add(f64x2.mul(sum, x), v128.load64_splat(table, 16));
  sum = f64x2.add(f64x2.mul(sum, x), v128.load64_splat(table, 24));
  sum = f64x2.add(f64x2.mul(sum, x), v128.load64_splat(table, 32));
  sum = f64x2.add(f64x2.mul(sum, x), v128.load64_splat(table, 40));
  sum = f64x2.add(f64x2.mul(sum, x), v128.load64_splat(table, 48));
  return f64x2.add(f64x2.mul(sum, x), v128.load64_splat(table, 56));
}

function ratio(table: usize, factor: v128, x: v128): v128 {
  const top = f64x2.mul(factor, inline.always(polynomial(table, x)));
  return f64x2.div(top, inline.always(polynomial(table + POLYNOMIAL_BYTES, x)));
}

/**
 * Writes each value's quantile to `out`, and says if all were in range. `tails` and `places` are
 * working room, where the values in either tail are gathered.
 */
export function normalQuantiles(
  values: usize,
  out: usize,
  count: i32,
  table: usize,
  tails: usize,
  places: usize,
): bool {
  const end: usize = 8 * count;
  for (let at: usize = 0; at < end; at += 16) {
    const q = f64x2.sub(v128.load(values + at), f64x2.splat(0.5));
    const r = f64x2.sub(f64x2.splat(0.180625), f64x2.mul(q, q));
    v128.store(out + at, inline.always(ratio(table, q, r)));
  }
  let gathered: usize = 0;
  for (let at: usize = 0; at < end; at += 8) {
    store<usize>(places + gathered, at);
    gathered += (!(abs(load<f64>(values + at) - 0.5) <= CENTRE) as usize) << 3;
  }
  for (let at: usize = 0; at < gathered; at += 8) {
    const p = v128.load64_zero(values + load<usize>(places + at));
    const tail = f64x2.extract_lane(f64x2.pmin(p, f64x2.sub(f64x2.splat(1), p)), 0);
    if (!(tail > LEAST_NEAR)) return false;
    store<f64>(tails + at, tail);
  }
  log(tails, (gathered >> 3) as i32);
  for (let at: usize = 0; at < gathered; at += 16) {
    const r = f64x2.sub(f64x2.sqrt(f64x2.neg(v128.load(tails + at))), f64x2.splat(1.6));
    v128.store(tails + at, inline.always(ratio(table + 2 * POLYNOMIAL_BYTES, f64x2.splat(1), r)));
  }
  for (let at: usize = 0; at < gathered; at += 8) {
    const place = load<usize>(places + at);
    store<f64>(out + place, copysign(load<f64>(tails + at), load<f64>(values + place) - 0.5));
  }
  return true;
}
