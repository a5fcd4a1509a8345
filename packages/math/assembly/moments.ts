// The passes over a batch that a tally needs. A column of odd length is padded to whole vectors.

function total(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}

function greater(lanes: v128): f64 {
  return max(f64x2.extract_lane(lanes, 0), f64x2.extract_lane(lanes, 1));
}

/** The greatest value, or NaN if there is one. */
export function peak(values: usize, count: i32): f64 {
  store<f64>(values + 8 * count, -Infinity);
  let most = f64x2.splat(-Infinity);
  let unordered = i64x2.splat(0);
  for (let at = values, end = values + 8 * count; at < end; at += 16) {
    const x = v128.load(at);
    most = f64x2.pmax(most, x);
    unordered = v128.or(unordered, f64x2.ne(x, x));
  }
  return v128.any_true(unordered) ? NaN : greater(most);
}

/**
 * terms = weights × outputs. Writes to `sums`: Σ|term|, Σ term·output, the weight and the number of
 * the possible draws whose output is not 0, and the least and greatest output of a possible draw.
 */
export function weigh(
  logWeights: usize,
  weights: usize,
  outputs: usize,
  terms: usize,
  count: i32,
  sums: usize,
): void {
  const end: usize = 8 * count;
  store<f64>(logWeights + end, -Infinity);
  store<f64>(weights + end, 0);
  store<f64>(outputs + end, 0);
  const zero = f64x2.splat(0);
  const bottom = f64x2.splat(-Infinity);
  let absolute = zero;
  let squares = zero;
  let hitWeight = zero;
  let hits = zero;
  let negatedLeast = bottom;
  let most = bottom;
  for (let at: usize = 0; at < end; at += 16) {
    const weight = v128.load(weights + at);
    const output = v128.load(outputs + at);
    const term = f64x2.mul(weight, output);
    v128.store(terms + at, term);
    const impossible = f64x2.eq(v128.load(logWeights + at), bottom);
    const hit = v128.andnot(f64x2.ne(output, zero), impossible);
    absolute = f64x2.add(absolute, f64x2.abs(term));
    squares = f64x2.add(squares, f64x2.mul(term, output));
    hitWeight = f64x2.add(hitWeight, v128.and(weight, hit));
    hits = i64x2.sub(hits, hit);
    // All ones is a NaN, which pmax passes over.
    negatedLeast = f64x2.pmax(negatedLeast, v128.or(f64x2.neg(output), impossible));
    most = f64x2.pmax(most, v128.or(output, impossible));
  }
  store<f64>(sums, total(absolute), 0);
  store<f64>(sums, total(squares), 8);
  store<f64>(sums, total(hitWeight), 16);
  store<f64>(sums, (i64x2.extract_lane(hits, 0) + i64x2.extract_lane(hits, 1)) as f64, 24);
  store<f64>(sums, -greater(negatedLeast), 32);
  store<f64>(sums, greater(most), 40);
}

/** The mean of a column, which is then padded with it. Equal values give exactly that value. */
function centre(values: usize, count: i32): f64 {
  const first = load<f64>(values);
  const end = values + 8 * count;
  store<f64>(end, first);
  const origin = f64x2.splat(first);
  let sum = f64x2.splat(0);
  for (let at = values; at < end; at += 16) sum = f64x2.add(sum, f64x2.sub(v128.load(at), origin));
  const mean = first + total(sum) / count;
  store<f64>(end, mean);
  return mean;
}

/**
 * Regresses terms on weights. With d the centred weight and e the residual, writes to `sums`:
 * the two means, Σd², the slope, Σe², Σd³, Σd²e, Σde² and Σe³.
 */
export function regress(weights: usize, terms: usize, count: i32, sums: usize): void {
  const end: usize = 8 * count;
  const meanWeight = f64x2.splat(centre(weights, count));
  const meanTerm = f64x2.splat(centre(terms, count));
  const zero = f64x2.splat(0);
  let dd = zero;
  let dy = zero;
  for (let at: usize = 0; at < end; at += 16) {
    const d = f64x2.sub(v128.load(weights + at), meanWeight);
    dd = f64x2.add(dd, f64x2.mul(d, d));
    dy = f64x2.add(dy, f64x2.mul(d, f64x2.sub(v128.load(terms + at), meanTerm)));
  }
  const slope = total(dd) > 0 ? total(dy) / total(dd) : 0;
  store<f64>(sums, f64x2.extract_lane(meanWeight, 0), 0);
  store<f64>(sums, f64x2.extract_lane(meanTerm, 0), 8);
  store<f64>(sums, total(dd), 16);
  store<f64>(sums, slope, 24);

  const slopes = f64x2.splat(slope);
  let ee = zero;
  let ddd = zero;
  let dde = zero;
  let dee = zero;
  let eee = zero;
  for (let at: usize = 0; at < end; at += 16) {
    const d = f64x2.sub(v128.load(weights + at), meanWeight);
    const e = f64x2.sub(f64x2.sub(v128.load(terms + at), meanTerm), f64x2.mul(slopes, d));
    const d2 = f64x2.mul(d, d);
    const e2 = f64x2.mul(e, e);
    ee = f64x2.add(ee, e2);
    ddd = f64x2.add(ddd, f64x2.mul(d2, d));
    dde = f64x2.add(dde, f64x2.mul(d2, e));
    dee = f64x2.add(dee, f64x2.mul(d, e2));
    eee = f64x2.add(eee, f64x2.mul(e2, e));
  }
  store<f64>(sums, total(ee), 32);
  store<f64>(sums, total(ddd), 40);
  store<f64>(sums, total(dde), 48);
  store<f64>(sums, total(dee), 56);
  store<f64>(sums, total(eee), 64);
}

/** Copies the magnitudes above `floor` to `out`, and returns how many there are. */
export function above(values: usize, count: i32, floor: f64, out: usize): i32 {
  store<f64>(values + 8 * count, 0);
  const floors = f64x2.splat(floor);
  let next = out;
  for (let at = values, end = values + 8 * count; at < end; at += 16) {
    const x = f64x2.abs(v128.load(at));
    const passed = i64x2.bitmask(f64x2.gt(x, floors));
    if (!passed) continue;
    store<f64>(next, f64x2.extract_lane(x, 0));
    next += (passed & 1) << 3;
    store<f64>(next, f64x2.extract_lane(x, 1));
    next += (passed & 2) << 2;
  }
  return ((next - out) >> 3) as i32;
}

export function allZero(values: usize, count: i32): bool {
  store<f64>(values + 8 * count, 0);
  for (let at = values, end = values + 8 * count; at < end; at += 16)
    if (v128.any_true(v128.load(at))) return false;
  return true;
}
