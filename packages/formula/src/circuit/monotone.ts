import { middleDouble } from "@is/math";
import { divide, maximum, minimum, multiply, square, weightedSum } from "../arithmetic.js";
import { constantValue, type Node } from "../graph.js";
import type { Operation, Range } from "../operation.js";
import { BINARY_FUNCTIONS, generalPower, UNARY_FUNCTIONS } from "../scalar-functions.js";
import { Fault } from "../source.js";

const NAMES =
  "abs sqrt cbrt exp expm1 log log2 log10 log1p asin acos atan sinh cosh tanh asinh acosh atanh " +
  "floor ceil trunc round sign erf erfc normalCdf logNormalCdf normalPdf normalQuantile " +
  "logistic logit softplus";

/** With its other arguments fixed, each of these is monotone on either side of 0. */
const MONOTONE: ReadonlySet<Operation> = new Set([
  ...NAMES.split(" ").map((name) => UNARY_FUNCTIONS[name]),
  BINARY_FUNCTIONS.hypot,
  BINARY_FUNCTIONS.logAddExp,
  weightedSum,
  multiply,
  divide,
  square,
  minimum,
  maximum,
  generalPower,
]);

/** A node's operation as a function of one argument. */
export type Curve = (x: number) => number;

/** `fixed` gives the other arguments, which by default are constants. */
export function curveOf(
  { operation, args, parameters }: Node,
  position: number,
  fixed: readonly number[] = args.map((arg) => constantValue(arg) ?? NaN),
): Curve {
  if (!MONOTONE.has(operation) || (operation === generalPower && position === 1 && !(fixed[0] > 0)))
    throw new Fault("The function is not known to be monotone.");
  const columns = fixed.map((value) => Float64Array.of(value));
  const out = new Float64Array(1);
  return (x) => {
    columns[position][0] = x;
    operation.run(out, columns, parameters);
    if (Number.isNaN(out[0])) throw new Fault("The formula may be undefined.");
    return out[0];
  };
}

/** A range as one or two parts, on each of which the curve is monotone. */
export function monotoneParts(curve: Curve, [low, high]: Range): Range[] {
  if (low > 0 || high < 0) return [[low, high]];
  const isNeverNegative = Object.is(low, 0);
  if (!isNeverNegative && curve(-0) !== curve(0)) throw new Fault("The function has a pole.");
  if (low === 0) return [[low, high]];
  const [first, middle, last] = [low, 0, high].map(curve);
  if ((first <= middle && middle <= last) || (first >= middle && middle >= last))
    return [[low, high]];
  return [
    [low, 0],
    [0, high],
  ];
}

/** The last double at which a test gives what it gives at `low`. It gives the opposite at `high`. */
export function lastAlike(test: (x: number) => boolean, [low, high]: Range): number {
  const atLow = test(low);
  for (let x = middleDouble(low, high); x > low && x < high; x = middleDouble(low, high))
    if (test(x) === atLow) low = x;
    else high = x;
  return low;
}
