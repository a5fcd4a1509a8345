// factor · xᵖ for one p, from a table that src/kernels/power.ts makes. With x = 2ᵏ · c · (1 + r),
// and c the centre of one of 128 cells of [1, 2), it is two entries times the series of (1 + r)ᵖ.

const CELLS = 128;
const OCTAVES = 128;
/** The biased exponent of the first octave, 2⁻⁶⁴. */
const FIRST_OCTAVE = 1023 - 64;
/** After cᵖ for each cell come factor · 2ᵏᵖ for each octave, and then six binomial coefficients. */
const OCTAVES_AT = 8 * CELLS;
const SERIES_AT = 8 * (CELLS + OCTAVES);

function multiplyAdd(x: v128, y: v128, z: v128): v128 {
  return f64x2.add(f64x2.mul(x, y), z);
}

function entryFor(table: usize, highWord: u32): f64 {
  const cell = load<f64>(table + ((highWord >> 10) & (8 * CELLS - 8)));
  return cell * load<f64>(table + (((highWord >> 20) - FIRST_OCTAVE) << 3), OCTAVES_AT);
}

/** Works in place up to the first pair with a value outside the octaves, and returns how many it did. */
export function power(values: usize, count: i32, table: usize): i32 {
  const inCell = i64x2.splat((1 << 45) - 1);
  const halfCell = i64x2.splat(1 << 44);
  const c1 = v128.load64_splat(table, SERIES_AT);
  const c2 = v128.load64_splat(table, SERIES_AT + 8);
  const c3 = v128.load64_splat(table, SERIES_AT + 16);
  const c4 = v128.load64_splat(table, SERIES_AT + 24);
  const c5 = v128.load64_splat(table, SERIES_AT + 32);
  const c6 = v128.load64_splat(table, SERIES_AT + 40);
  let at = values;
  for (const end = values + 8 * (count & ~1); at < end; at += 16) {
    const first = load<u32>(at, 4);
    const second = load<u32>(at, 12);
    if ((((first >> 20) - FIRST_OCTAVE) | ((second >> 20) - FIRST_OCTAVE)) >= (OCTAVES as u32))
      break;
    const x = v128.load(at);
    const centre = v128.or(v128.andnot(x, inCell), halfCell);
    const r = f64x2.div(f64x2.sub(x, centre), centre);
    const r2 = f64x2.mul(r, r);
    const low = inline.always(
      multiplyAdd(r2, inline.always(multiplyAdd(r, c4, c3)), inline.always(multiplyAdd(r, c2, c1))),
    );
    const series = inline.always(
      multiplyAdd(f64x2.mul(r2, r2), inline.always(multiplyAdd(r, c6, c5)), low),
    );
    const lane = f64x2.splat(inline.always(entryFor(table, first)));
    const entries = f64x2.replace_lane(lane, 1, inline.always(entryFor(table, second)));
    v128.store(at, inline.always(multiplyAdd(f64x2.mul(entries, r), series, entries)));
  }
  return ((at - values) >> 3) as i32;
}
