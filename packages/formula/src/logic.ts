import { lessInto } from "@is/core";
import { hull, UNIT, type Operation } from "./operation.js";

// A condition is 1, 0 or NaN (unknown), and follows Kleene's three-valued logic.
const CONDITION = { range: () => UNIT, logical: () => true, total: true } as const;

export const less: Operation = {
  cost: 1,
  run: (out, [a, b]) => lessInto(a, b, out),
  ...CONDITION,
};

export const atMost: Operation = {
  cost: 1,
  run: (out, [a, b]) => lessInto(a, b, out, 1),
  ...CONDITION,
};

export const equal: Operation = {
  cost: 1,
  run(out, [a, b]) {
    for (let i = 0; i < out.length; i++)
      out[i] = Number.isNaN(a[i]) || Number.isNaN(b[i]) ? NaN : Number(a[i] === b[i]);
  },
  ...CONDITION,
};

export const not: Operation = {
  cost: 0.6,
  run(out, [a]) {
    for (let i = 0; i < out.length; i++) out[i] = 1 - a[i];
  },
  ...CONDITION,
};

export const and: Operation = {
  cost: 2,
  run(out, [a, b]) {
    for (let i = 0; i < out.length; i++) out[i] = a[i] === 0 || b[i] === 0 ? 0 : a[i] * b[i];
  },
  ...CONDITION,
};

export const or: Operation = {
  cost: 2,
  run(out, [a, b]) {
    for (let i = 0; i < out.length; i++) out[i] = a[i] === 1 || b[i] === 1 ? 1 : a[i] + b[i];
  },
  ...CONDITION,
};

/** The branch not taken has no effect, even if it is NaN. */
export const select: Operation = {
  cost: 3,
  total: true,
  run(out, [test, a, b]) {
    for (let i = 0; i < out.length; i++) out[i] = test[i] === 1 ? a[i] : test[i] === 0 ? b[i] : NaN;
  },
  range: ([, a, b]) => hull(...a, ...b),
  logical: ([, a, b]) => a && b,
};
