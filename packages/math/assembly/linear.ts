// Sums of columns, and their order. Each works on up to eight numbers at a time.

/** sum += Σ slope · (values − centre), from left to right. A line is an address, a centre and a slope. */
export function addLines(lines: usize, lineCount: i32, sum: usize, count: i32): void {
  const last = lines + 24 * lineCount;
  for (let at: usize = 0, end: usize = 8 * count; at < end; at += 64) {
    let a = v128.load(sum + at, 0);
    let b = v128.load(sum + at, 16);
    let c = v128.load(sum + at, 32);
    let d = v128.load(sum + at, 48);
    for (let line = lines; line < last; line += 24) {
      const values = load<usize>(line) + at;
      const centre = v128.load64_splat(line, 8);
      const slope = v128.load64_splat(line, 16);
      a = f64x2.add(a, f64x2.mul(slope, f64x2.sub(v128.load(values, 0), centre)));
      b = f64x2.add(b, f64x2.mul(slope, f64x2.sub(v128.load(values, 16), centre)));
      c = f64x2.add(c, f64x2.mul(slope, f64x2.sub(v128.load(values, 32), centre)));
      d = f64x2.add(d, f64x2.mul(slope, f64x2.sub(v128.load(values, 48), centre)));
    }
    v128.store(sum + at, a, 0);
    v128.store(sum + at, b, 16);
    v128.store(sum + at, c, 32);
    v128.store(sum + at, d, 48);
  }
}

/** Replaces each of `left` by 1 if it is below `right`, `onTie` if equal, 0 if above, or else NaN. */
export function order(left: usize, right: usize, count: i32, onTie: f64): void {
  const ties = f64x2.splat(onTie);
  const ones = f64x2.splat(1);
  const unknown = f64x2.splat(NaN);
  for (let at: usize = 0, end: usize = 8 * count; at < end; at += 16) {
    const a = v128.load(left + at);
    const b = v128.load(right + at);
    const below = f64x2.lt(a, b);
    const known = v128.or(v128.and(below, ones), v128.and(f64x2.eq(a, b), ties));
    v128.store(left + at, v128.or(known, v128.andnot(unknown, v128.or(below, f64x2.ge(a, b)))));
  }
}

/** sum += y · (linear + square · y), with y = values − centre. */
export function addQuadratic(
  values: usize,
  sum: usize,
  count: i32,
  centre: f64,
  linear: f64,
  square: f64,
): void {
  const m = f64x2.splat(centre);
  const b = f64x2.splat(linear);
  const c = f64x2.splat(square);
  for (let at: usize = 0, end: usize = 8 * count; at < end; at += 32) {
    const x = f64x2.sub(v128.load(values + at), m);
    const y = f64x2.sub(v128.load(values + at, 16), m);
    const first = f64x2.mul(x, f64x2.add(b, f64x2.mul(c, x)));
    const second = f64x2.mul(y, f64x2.add(b, f64x2.mul(c, y)));
    v128.store(sum + at, f64x2.add(v128.load(sum + at), first));
    v128.store(sum + at, f64x2.add(v128.load(sum + at, 16), second), 16);
  }
}
