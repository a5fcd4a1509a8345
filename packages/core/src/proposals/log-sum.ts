import { expInto, logInto, scratchColumns } from "@is/math";

/** Makes a function that sets out = log Σₖ exp(termₖ), where `fill` writes one term's column. */
export function logSum(
  count: number,
): (out: Float64Array, fill: (term: number, column: Float64Array) => void) => void {
  const scratch = scratchColumns(2);
  return (out, fill) => {
    const size = out.length;
    const [term, sum] = scratch(size);
    fill(0, out);
    sum.fill(1);
    // `out` holds the greatest term so far, and `sum` the total relative to it.
    for (let k = 1; k < count; k++) {
      fill(k, term);
      for (let i = 0; i < size; i++) {
        const gap = term[i] === out[i] ? 0 : term[i] - out[i];
        out[i] = Math.max(out[i], term[i]);
        // A negative sum marks a new greatest term, which rescales the old total.
        if (gap > 0) sum[i] = -sum[i];
        term[i] = -Math.abs(gap);
      }
      expInto(term, term);
      for (let i = 0; i < size; i++) sum[i] = sum[i] < 0 ? 1 - sum[i] * term[i] : sum[i] + term[i];
    }
    logInto(sum, sum);
    for (let i = 0; i < size; i++) out[i] += sum[i];
  };
}
