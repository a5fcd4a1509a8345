// The standard normal's quantile: Wichura (1988), Algorithm AS 241, Appl. Statist. 37, 477–484.
import { InputError } from "../errors.js";
import { kernels, piece, SLOT_SIZE } from "../kernels/module.js";
import { LOG_HALF, LOG_ROOT_TWO_PI, logComplement } from "./logs.js";
import { scaledNormalSurvival } from "./normal.js";
import { polynomial } from "./polynomial.js";

const CENTRE = 0.425;

const CENTRAL_TOP = [
  2509.0809287301227, 33430.57558358813, 67265.7709270087, 45921.95393154987, 13731.69376550946,
  1971.5909503065513, 133.14166789178438, 3.3871328727963665,
];
const CENTRAL_BOTTOM = [
  5226.495278852546, 28729.085735721943, 39307.89580009271, 21213.794301586597, 5394.196021424751,
  687.1870074920579, 42.31333070160091, 1,
];
const NEAR_TOP = [
  0.0007745450142783414, 0.022723844989269184, 0.2417807251774506, 1.2704582524523684,
  3.6478483247632045, 5.769497221460691, 4.630337846156546, 1.4234371107496835,
];
const NEAR_BOTTOM = [
  1.0507500716444169e-9, 0.0005475938084995345, 0.015198666563616457, 0.14810397642748008,
  0.6897673349851, 1.6763848301838038, 2.053191626637759, 1,
];
const FAR_TOP = [
  2.0103343992922881e-7, 2.7115555687434876e-5, 0.0012426609473880784, 0.026532189526576124,
  0.29656057182850487, 1.7848265399172913, 5.463784911164114, 6.657904643501103,
];
const FAR_BOTTOM = [
  2.0442631033899397e-15, 1.421511758316446e-7, 1.8463183175100548e-5, 0.0007868691311456133,
  0.014875361290850615, 0.1369298809227358, 0.599832206555888, 1,
];

const KERNEL_TABLE = Float64Array.of(
  ...CENTRAL_TOP,
  ...CENTRAL_BOTTOM,
  ...NEAR_TOP,
  ...NEAR_BOTTOM,
);

/** The quantile of ½ + q. */
function central(q: number): number {
  const r = 0.180625 - q * q;
  return (q * polynomial(CENTRAL_TOP, r)) / polynomial(CENTRAL_BOTTOM, r);
}

/** The positive z whose tail has the log probability given. */
function tail(logP: number): number {
  const r = Math.sqrt(-logP);
  if (r <= 5) return polynomial(NEAR_TOP, r - 1.6) / polynomial(NEAR_BOTTOM, r - 1.6);
  if (r <= 27) return polynomial(FAR_TOP, r - 5) / polynomial(FAR_BOTTOM, r - 5);
  if (r === Infinity) return r;
  // Past the range of AS 241, z²/2 = −log p + log(scaled survival) contracts by 1/z² a step.
  let z = Math.SQRT2 * Math.sqrt(-logP - LOG_ROOT_TWO_PI);
  for (let i = 0; i < 5; i++) z = Math.SQRT2 * Math.sqrt(Math.log(scaledNormalSurvival(z)) - logP);
  return z;
}

/** Refuses what is not a probability. */
export function requireProbability(p: number): void {
  if (!(p >= 0 && p <= 1)) throw new InputError(`A probability must be from 0 to 1; got ${p}.`);
}

/** The z with Φ(z) = p. */
export function normalQuantile(p: number): number {
  if (Math.abs(p - 0.5) <= CENTRE) return central(p - 0.5);
  requireProbability(p);
  return p < 0.5 ? -tail(Math.log(p)) : tail(Math.log(1 - p));
}

/** `normalQuantile` of each value. `out` may be `uniforms` itself. */
export function normalQuantileInto(uniforms: Float64Array, out: Float64Array): void {
  const { wasm, slots } = kernels();
  const [values, results, table, tails, places] = slots;
  table.numbers.set(KERNEL_TABLE);
  for (let start = 0; start < uniforms.length; start += SLOT_SIZE) {
    const part = piece(uniforms, start);
    values.numbers.set(part);
    const inRange = wasm.normalQuantiles(
      values.address,
      results.address,
      part.length,
      table.address,
      tails.address,
      places.address,
    );
    out.set(inRange ? results.head(part.length) : part.map((p) => normalQuantile(p)), start);
  }
}

/** The z with log Φ(z) = logP. */
export function normalQuantileOfLog(logP: number): number {
  const q = 0.5 * Math.expm1(logP - LOG_HALF);
  if (Math.abs(q) <= CENTRE) return central(q);
  return q < 0 ? -tail(logP) : tail(logComplement(logP));
}
