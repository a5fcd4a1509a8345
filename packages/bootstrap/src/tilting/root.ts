/** Where a search ended. If no root was found, `at` is the limit that stopped it. */
export interface Root {
  readonly at: number;
  readonly found: boolean;
}

const STRIDE = 0.25;
const TOLERANCE = 1e-10;

/**
 * The root of a rising function that is first met on walking from `start`, within `limits`. An
 * estimated tail rises only near the tilts that were sampled, so the bracket grows in short strides.
 */
export function findRoot(
  rising: (x: number) => number,
  start: number,
  [least, most]: readonly [number, number],
): Root {
  let [near, atNear] = [start, rising(start)];
  if (atNear === 0) return { at: start, found: true };
  const limit = atNear < 0 ? most : least;
  while (near !== limit && !Number.isNaN(atNear)) {
    const far = atNear < 0 ? Math.min(most, near + STRIDE) : Math.max(least, near - STRIDE);
    const atFar = rising(far);
    if (atFar === 0) return { at: far, found: true };
    if (Math.sign(atFar) === -Math.sign(atNear)) return narrow(rising, near, atNear, far, atFar);
    [near, atNear] = [far, atFar];
  }
  return { at: near, found: false };
}

/** The Illinois form of false position. On a function of two values it finds the jump. */
function narrow(f: (x: number) => number, a: number, atA: number, b: number, atB: number): Root {
  for (let step = 0; step < 200 && Math.abs(b - a) > TOLERANCE; step++) {
    const next = Number.isFinite(atA - atB) ? b - (atB * (b - a)) / (atB - atA) : (a + b) / 2;
    const atNext = f(next);
    if (Number.isNaN(atNext)) return { at: b, found: false };
    if (Math.abs(atNext) < TOLERANCE) return { at: next, found: true };
    if (Math.sign(atNext) === Math.sign(atB)) atA /= 2;
    else [a, atA] = [b, atB];
    [b, atB] = [next, atNext];
  }
  return { at: b, found: true };
}
