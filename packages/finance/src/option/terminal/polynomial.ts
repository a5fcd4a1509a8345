import { scaled } from "@is/math";

/** Coefficients, the constant first. */
export type Polynomial = readonly number[];

export function add(a: Polynomial, b: Polynomial): Polynomial {
  return Array.from({ length: Math.max(a.length, b.length) }, (_, k) => (a[k] ?? 0) + (b[k] ?? 0));
}

export function multiply(a: Polynomial, b: Polynomial): Polynomial {
  return a.reduceRight<Polynomial>((rest, first) => add(scaled(b, first), [0, ...rest]), []);
}

export function valueAt(a: Polynomial, x: number): number {
  let value = 0;
  for (let k = a.length - 1; k >= 0; k--) value = value * x + a[k];
  return value;
}
