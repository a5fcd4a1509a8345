const TINY = 1e-300;
const MOST_TERMS = 10_000_000;

/** b(0) + a(1)/(b(1) + a(2)/(b(2) + …)), by Lentz's method (Thompson and Barnett 1986). */
export function continuedFraction(a: (n: number) => number, b: (n: number) => number): number {
  let value = b(0) || TINY;
  let upper = value;
  let lower = 0;
  for (let n = 1; n <= MOST_TERMS; n++) {
    const top = a(n);
    const bottom = b(n);
    lower = 1 / (bottom + top * lower || TINY);
    upper = bottom + top / upper || TINY;
    value *= upper * lower;
    if (Math.abs(upper * lower - 1) < 4e-16) return value;
  }
  throw new RangeError(`A continued fraction did not converge in ${MOST_TERMS} terms.`);
}
