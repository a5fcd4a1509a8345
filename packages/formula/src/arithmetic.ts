import { weightedSumInto } from "@is/core";
import { ANY, hull, type Operation, type Range } from "./operation.js";

export const MOST_FUSED_TERMS = 16;

/** A few terms, each times its parameter, added from left to right. */
export const weightedSum: Operation = {
  cost: 1,
  total: true,
  run: (out, args, weights) => weightedSumInto(args, weights, out),
  range: (terms, weights) =>
    terms
      .map((term, k) => productRange(term, [weights[k], weights[k]]))
      .reduce((a, b) => [a[0] + b[0], a[1] + b[1]]),
};

function productRange([a, b]: Range, [c, d]: Range): Range {
  // At a corner, 0 × ∞ stands for 0 times a large number.
  return hull(a * c || 0, a * d || 0, b * c || 0, b * d || 0);
}

function absoluteRange([low, high]: Range): Range {
  return [Math.max(0, low, -high), Math.max(-low, high)];
}

export const multiply: Operation = {
  cost: 0.8,
  total: true,
  run(out, [a, b]) {
    for (let i = 0; i < out.length; i++) out[i] = a[i] * b[i];
  },
  range: ([a, b]) => productRange(a, b),
  logical: ([a, b]) => a && b,
};

export const divide: Operation = {
  cost: 1.2,
  total: true,
  run(out, [a, b]) {
    for (let i = 0; i < out.length; i++) out[i] = a[i] / b[i];
  },
  range: ([[a, b], [c, d]]) => (c > 0 || d < 0 ? hull(a / c, a / d, b / c, b / d) : ANY),
};

export const square: Operation = {
  cost: 0.6,
  total: true,
  run(out, [a]) {
    for (let i = 0; i < out.length; i++) out[i] = a[i] * a[i];
  },
  range: ([a]) => productRange(absoluteRange(a), absoluteRange(a)),
};

export const squareRoot: Operation = {
  cost: 2,
  run(out, [a]) {
    for (let i = 0; i < out.length; i++) out[i] = Math.sqrt(a[i]);
  },
  range: ([[low, high]]) => [Math.sqrt(Math.max(0, low)), Math.sqrt(high)],
};

export const absolute: Operation = {
  cost: 0.6,
  total: true,
  run(out, [a]) {
    for (let i = 0; i < out.length; i++) out[i] = Math.abs(a[i]);
  },
  range: ([a]) => absoluteRange(a),
};

export const minimum: Operation = {
  cost: 3,
  total: true,
  run(out, [a, b]) {
    for (let i = 0; i < out.length; i++) out[i] = Math.min(a[i], b[i]);
  },
  range: ([a, b]) => [Math.min(a[0], b[0]), Math.min(a[1], b[1])],
  logical: ([a, b]) => a && b,
};

export const maximum: Operation = {
  cost: 3,
  total: true,
  run(out, [a, b]) {
    for (let i = 0; i < out.length; i++) out[i] = Math.max(a[i], b[i]);
  },
  range: ([a, b]) => [Math.max(a[0], b[0]), Math.max(a[1], b[1])],
  logical: ([a, b]) => a && b,
};
