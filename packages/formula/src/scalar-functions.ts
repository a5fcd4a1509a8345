import {
  expInto,
  logAdd,
  logGamma,
  logInto,
  logNormalCdf,
  normalCdf,
  normalQuantile,
  normalSurvival,
  scratchColumns,
} from "@is/core";
import { absolute, squareRoot } from "./arithmetic.js";
import { ANY, NON_NEGATIVE, UNIT, type Operation, type Range } from "./operation.js";

const SIGNED_UNIT: Range = [-1, 1];

/** Lifts a function of one number onto columns. NaN in gives NaN out. */
function unary(f: (x: number) => number, range = ANY, cost = 20): Operation {
  return {
    cost,
    range: () => range,
    run(out, [a]) {
      for (let i = 0; i < out.length; i++) out[i] = Number.isNaN(a[i]) ? NaN : f(a[i]);
    },
  };
}

/** Lifts a function of two numbers. NaN in gives NaN out, though IEEE 754 has NaN^0 = 1. */
function binary(f: (x: number, y: number) => number, range = ANY, cost = 40): Operation {
  return {
    cost,
    range: () => range,
    run(out, [a, b]) {
      for (let i = 0; i < out.length; i++)
        out[i] = Number.isNaN(a[i]) || Number.isNaN(b[i]) ? NaN : f(a[i], b[i]);
    },
  };
}

export const generalPower = binary(Math.pow);

export const exponential: Operation = {
  cost: 3,
  total: true,
  run: (out, [a]) => expInto(a, out),
  // Widened, as the kernel and Math.exp may differ in the last place.
  range: ([[low, high]]) => [
    Math.exp(low) * (1 - 4 * Number.EPSILON),
    Math.exp(high) * (1 + 4 * Number.EPSILON),
  ],
};

const logarithm: Operation = { cost: 4, run: (out, [a]) => logInto(a, out) };

const softplusScratch = scratchColumns(2);

/** max(x, 0) + log(1 + e), with e = exp(−|x|). The last term restores what rounding 1 + e lost. */
const softplus: Operation = {
  cost: 10,
  range: () => NON_NEGATIVE,
  run(out, [a]) {
    const [small, logs] = softplusScratch(out.length);
    for (let i = 0; i < out.length; i++) small[i] = -Math.abs(a[i]);
    expInto(small, small);
    for (let i = 0; i < out.length; i++) logs[i] = 1 + small[i];
    logInto(logs, logs);
    for (let i = 0; i < out.length; i++) {
      const rounded = 1 + small[i];
      const positivePart = a[i] === -Infinity ? 0 : 0.5 * a[i] + 0.5 * Math.abs(a[i]);
      out[i] = positivePart + (logs[i] + (small[i] - (rounded - 1)) / rounded);
    }
  },
};

const erfc = (x: number): number => 2 * normalSurvival(x * Math.SQRT2);

/** Near 0, where 1 − erfc cancels, the Maclaurin series: 2/√π Σ (−1)ⁿ x²ⁿ⁺¹ / (n! (2n + 1)). */
function erf(x: number): number {
  if (Math.abs(x) > 0.5) return Math.sign(x) * (1 - erfc(Math.abs(x)));
  let total = 0;
  for (let n = 0, term = x; n < 13; n++, term *= (-x * x) / n) total += term / (2 * n + 1);
  return (2 / Math.sqrt(Math.PI)) * total;
}

const lnGamma = (x: number): number =>
  x === 0 || x === Infinity ? Infinity : x > 0 ? logGamma(x) : NaN;

/** The remainder with the sign of the divisor, as in R and Python. */
function modulo(a: number, b: number): number {
  const remainder = a % b;
  return remainder !== 0 && remainder < 0 !== b < 0 ? remainder + b : remainder;
}

/** Functions of one number. To add a function, add a row here or in the next table. */
export const UNARY_FUNCTIONS: Readonly<Record<string, Operation>> = {
  abs: absolute,
  sqrt: squareRoot,
  cbrt: unary(Math.cbrt),
  exp: exponential,
  expm1: unary(Math.expm1, [-1, Infinity]),
  log: logarithm,
  ln: logarithm,
  log2: unary(Math.log2),
  log10: unary(Math.log10),
  log1p: unary(Math.log1p),
  sin: unary(Math.sin, SIGNED_UNIT),
  cos: unary(Math.cos, SIGNED_UNIT),
  tan: unary(Math.tan),
  asin: unary(Math.asin, [-Math.PI / 2, Math.PI / 2]),
  acos: unary(Math.acos, [0, Math.PI]),
  atan: unary(Math.atan, [-Math.PI / 2, Math.PI / 2]),
  sinh: unary(Math.sinh),
  cosh: unary(Math.cosh, [1, Infinity]),
  tanh: unary(Math.tanh, SIGNED_UNIT),
  asinh: unary(Math.asinh),
  acosh: unary(Math.acosh, NON_NEGATIVE),
  atanh: unary(Math.atanh),
  floor: unary(Math.floor, ANY, 8),
  ceil: unary(Math.ceil, ANY, 8),
  trunc: unary(Math.trunc, ANY, 8),
  round: unary((x) => Math.sign(x) * Math.round(Math.abs(x)), ANY, 8),
  sign: unary(Math.sign, SIGNED_UNIT, 8),
  erf: unary(erf, SIGNED_UNIT, 40),
  erfc: unary(erfc, [0, 2], 40),
  normalCdf: unary(normalCdf, UNIT, 40),
  logNormalCdf: unary(logNormalCdf, [-Infinity, 0], 50),
  normalPdf: unary((x) => Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI), [0, 0.4]),
  normalQuantile: unary((p) => (p >= 0 && p <= 1 ? normalQuantile(p) : NaN)),
  gamma: unary((x) => Math.exp(lnGamma(x)), NON_NEGATIVE, 60),
  logGamma: unary(lnGamma, ANY, 50),
  logistic: unary((x) => 1 / (1 + Math.exp(-x)), UNIT),
  logit: unary((p) => Math.log(p / (1 - p))),
  softplus,
  log1p_exp: softplus,
};

export const BINARY_FUNCTIONS: Readonly<Record<string, Operation>> = {
  atan2: binary(Math.atan2, [-Math.PI, Math.PI]),
  hypot: binary(Math.hypot, NON_NEGATIVE),
  mod: binary(modulo),
  logAddExp: binary(logAdd),
};
