// Turns standard normals into draws of a mixture's normals, two rows at a time.

/** Stores the lanes that `mask` selects. A component's last row may share a vector with the next one's first. */
function storeIn(address: usize, value: v128, mask: v128): void {
  v128.store(address, v128.bitselect(value, v128.load(address), mask));
}

/** The standard deviation of a halved precision. */
function scaleAt(address: usize): v128 {
  return f64x2.splat(sqrt(0.5 / load<f64>(address)));
}

function maskFor(at: usize, end: usize): v128 {
  return i64x2(-1, at + 8 < end ? -1 : 0);
}

/** Gives the rows from byte `start` to `end` their positions along an axis. Returns the address after it. */
function placeAlong(
  axis: usize,
  normals: usize,
  points: usize,
  stride: usize,
  start: usize,
  end: usize,
  hasRest: bool,
): usize {
  const first = axis + 24;
  const last = first + 16 * load<u32>(axis);
  const centre = v128.load64_splat(axis, 8);
  const scale = scaleAt(axis + 16);
  for (let at = start; at < end; at += 16) {
    let move = f64x2.add(centre, f64x2.mul(scale, v128.load(normals + at)));
    for (let entry = first; hasRest && entry < last; entry += 16) {
      const x = v128.load(points + at + stride * load<u32>(entry));
      move = f64x2.sub(move, f64x2.mul(v128.load64_splat(entry, 8), x));
    }
    move = v128.and(move, maskFor(at, end));
    for (let entry = first; entry < last; entry += 16) {
      const to = points + at + stride * load<u32>(entry);
      v128.store(to, f64x2.add(v128.load(to), f64x2.mul(v128.load64_splat(entry, 8), move)));
    }
  }
  return last;
}

/**
 * From `points` on lie `dimension` columns of `rows` standard normals, then `leadingCount` more, which
 * decide the position along a normal's axes or, if it has none, along the first coordinates. `ends`
 * holds where each component's rows end. Rows of components that are not normals are left alone.
 */
export function place(
  table: usize,
  components: i32,
  ends: usize,
  dimension: i32,
  leadingCount: i32,
  points: usize,
  rows: i32,
): void {
  const stride = (8 * rows) as usize;
  const leading = points + stride * dimension;
  for (let k = 0, start: usize = 0; k < components; k++) {
    const end = (8 * load<u32>(ends + 4 * k)) as usize;
    const axes = load<i32>(table);
    if (axes < 0) table += 8;
    else {
      const hasRest = axes < dimension;
      const rest = hasRest ? scaleAt(table + 16) : f64x2.splat(0);
      for (let j = 0; start < end && j < dimension; j++) {
        const to = points + stride * j;
        const from = axes === 0 && j < leadingCount ? leading + stride * j : to;
        for (let at = start; at < end; at += 16)
          storeIn(to + at, f64x2.mul(rest, v128.load(from + at)), maskFor(at, end));
      }
      table += 24;
      for (let axis = 0; axis < axes; axis++)
        table = placeAlong(table, leading + stride * axis, points, stride, start, end, hasRest);
    }
    start = end;
  }
}
