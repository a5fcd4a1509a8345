// Sums of columns. Each works four numbers at a time.

/** sum += factor · values. */
export function addScaled(values: usize, sum: usize, count: i32, factor: f64): void {
  const factors = f64x2.splat(factor);
  for (let at: usize = 0, end: usize = 8 * count; at < end; at += 32) {
    const first = f64x2.mul(factors, v128.load(values + at));
    const second = f64x2.mul(factors, v128.load(values + at, 16));
    v128.store(sum + at, f64x2.add(v128.load(sum + at), first));
    v128.store(sum + at, f64x2.add(v128.load(sum + at, 16), second), 16);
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
