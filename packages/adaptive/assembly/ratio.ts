// The log ratio of a mixture to the standard normal. src/kernels/mixture-table.ts gives the table's layout.
import { exp, log } from "../../math/assembly/elementary";

/** Parts this far below the largest, in logs, count as 0. Nearer underflow, exp takes a slow path. */
const NEGLIGIBLE: f64 = -690;

function squaredNorms(points: usize, dimension: i32, stride: usize, out: usize): void {
  memory.fill(out, 0, stride);
  for (let j = 0; j < dimension; j++, points += stride)
    for (let at: usize = 0; at < stride; at += 16) {
      const x = v128.load(points + at);
      v128.store(out + at, f64x2.add(v128.load(out + at), f64x2.mul(x, x)));
    }
}

/** Swaps the density of the other directions along an axis for the axis's own. */
function addAlong(out: usize, x: v128, centre: v128, precision: v128, rest: v128): void {
  const offset = f64x2.sub(x, centre);
  const own = f64x2.mul(precision, f64x2.mul(offset, offset));
  v128.store(out, f64x2.add(v128.load(out), f64x2.sub(f64x2.mul(rest, f64x2.mul(x, x)), own)));
}

/** Eight points at a time, so that four sums overlap. Returns the address after the axis. */
function addAxis(axis: usize, rest: v128, points: usize, stride: usize, out: usize): usize {
  const first = axis + 24;
  const end = first + 16 * load<u32>(axis);
  const centre = v128.load64_splat(axis, 8);
  const precision = v128.load64_splat(axis, 16);
  for (let at: usize = 0; at < stride; at += 64) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let entry = first; entry < end; entry += 16) {
      const from = points + at + stride * load<u32>(entry);
      const weight = v128.load64_splat(entry, 8);
      a = f64x2.add(a, f64x2.mul(weight, v128.load(from)));
      b = f64x2.add(b, f64x2.mul(weight, v128.load(from, 16)));
      c = f64x2.add(c, f64x2.mul(weight, v128.load(from, 32)));
      d = f64x2.add(d, f64x2.mul(weight, v128.load(from, 48)));
    }
    inline.always(addAlong(out + at, a, centre, precision, rest));
    inline.always(addAlong(out + at + 16, b, centre, precision, rest));
    inline.always(addAlong(out + at + 32, c, centre, precision, rest));
    inline.always(addAlong(out + at + 48, d, centre, precision, rest));
  }
  return end;
}

/** Writes one normal's log ratio, and returns the address of the next in the table. */
function logRatio(normal: usize, points: usize, norms: usize, stride: usize, out: usize): usize {
  const constant = v128.load64_splat(normal, 8);
  const rest = v128.load64_splat(normal, 16);
  const growth = f64x2.sub(f64x2.splat(0.5), rest);
  for (let at: usize = 0; at < stride; at += 16)
    v128.store(out + at, f64x2.add(constant, f64x2.mul(growth, v128.load(norms + at))));
  let next = normal + 24;
  for (let axes = load<i32>(normal); axes > 0; axes--)
    next = addAxis(next, rest, points, stride, out);
  return next;
}

/** Turns log parts into parts over the largest, and writes their sum and the log of their whole. */
function addInLogs(parts: usize, end: usize, stride: usize, sum: usize, out: usize): void {
  for (let at: usize = 0; at < stride; at += 16) {
    let peak = f64x2.splat(-Infinity);
    for (let part = parts + at; part < end; part += stride)
      peak = f64x2.pmax(peak, v128.load(part));
    v128.store(out + at, peak);
    for (let part = parts + at; part < end; part += stride) {
      const below = f64x2.sub(v128.load(part), peak);
      const isNegligible = f64x2.lt(below, f64x2.splat(NEGLIGIBLE));
      v128.store(part, f64x2.add(below, v128.and(isNegligible, f64x2.splat(NEGLIGIBLE))));
    }
  }
  exp(parts, ((end - parts) >> 3) as i32, 0);
  memory.copy(sum, parts, stride);
  for (let part = parts + stride; part < end; part += stride)
    for (let at: usize = 0; at < stride; at += 16)
      v128.store(sum + at, f64x2.add(v128.load(sum + at), v128.load(part + at)));
}

/**
 * From `columns` on lie columns of `rows` numbers, a multiple of 8: the log ratio, the sum of the
 * parts, scratch space, each component's part, and the points. The parts of components that are not
 * normals must hold their log ratios. The first `count` rows are real.
 */
export function mixtureRatio(
  table: usize,
  components: i32,
  dimension: i32,
  columns: usize,
  rows: i32,
  count: i32,
): void {
  const stride = (8 * rows) as usize;
  const sum = columns + stride;
  const scratch = sum + stride;
  const parts = scratch + stride;
  const points = parts + stride * components;
  for (let column = parts; column < points + stride * dimension; column += stride)
    for (let row = count; row < rows; row++) store<f64>(column + 8 * row, 0);

  squaredNorms(points, dimension, stride, scratch);
  for (let part = parts; part < points; part += stride)
    table = load<i32>(table) < 0 ? table + 8 : logRatio(table, points, scratch, stride, part);
  addInLogs(parts, points, stride, sum, columns);
  memory.copy(scratch, sum, stride);
  log(scratch, rows);
  for (let at: usize = 0; at < stride; at += 16)
    v128.store(columns + at, f64x2.add(v128.load(columns + at), v128.load(scratch + at)));
}
