import type { Operation } from "./operation.js";

// A margin is negative exactly where its condition holds, and NaN where that is unknown.

/** a − b, except that a tie (of infinities too) gives the parameter. */
export const gap: Operation = {
  cost: 1,
  run(out, [a, b], [tie]) {
    for (let i = 0; i < out.length; i++) out[i] = a[i] === b[i] ? tie : a[i] - b[i];
  },
};

/** The larger margin. One that fails settles the matter, even if the other is NaN. */
export const both: Operation = {
  cost: 3,
  run(out, [a, b]) {
    for (let i = 0; i < out.length; i++) {
      const larger = Math.max(a[i], b[i]);
      out[i] = Number.isNaN(larger) ? (a[i] >= 0 ? a[i] : b[i] >= 0 ? b[i] : NaN) : larger;
    }
  },
};

/** The smaller margin. One that holds settles the matter, even if the other is NaN. */
export const either: Operation = {
  cost: 3,
  run(out, [a, b]) {
    for (let i = 0; i < out.length; i++) {
      const smaller = Math.min(a[i], b[i]);
      out[i] = Number.isNaN(smaller) ? (a[i] < 0 ? a[i] : b[i] < 0 ? b[i] : NaN) : smaller;
    }
  },
};

/** The k-th smallest margin, which is negative when at least k conditions hold. NaN sorts last. */
export const kthSmallest: Operation = {
  cost: 200,
  run(out, margins, [k]) {
    const row = new Float64Array(margins.length);
    for (let i = 0; i < out.length; i++) {
      for (let j = 0; j < row.length; j++) row[j] = margins[j][i];
      out[i] = row.sort()[k - 1];
    }
  },
};
