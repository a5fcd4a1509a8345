/**
 * Sets `scores[m]` to the correlation of the soft values with the codeword of message m, for every
 * m, by a Walsh–Hadamard transform. The largest is the maximum-likelihood decision.
 */
export function correlate(
  columns: readonly number[],
  soft: Float64Array,
  scores: Float64Array,
): void {
  const size = scores.length;
  scores.fill(0);
  for (let j = 0; j < columns.length; j++) scores[columns[j]] += soft[j];
  let step = 1;
  // Two stages a pass halve the traffic to memory.
  for (; 4 * step <= size; step *= 4) {
    for (let start = 0; start < size; start += 4 * step) {
      for (let i = start; i < start + step; i++) {
        const a = scores[i] + scores[i + step];
        const b = scores[i] - scores[i + step];
        const c = scores[i + 2 * step] + scores[i + 3 * step];
        const d = scores[i + 2 * step] - scores[i + 3 * step];
        scores[i] = a + c;
        scores[i + step] = b + d;
        scores[i + 2 * step] = a - c;
        scores[i + 3 * step] = b - d;
      }
    }
  }
  for (let i = step; i < size; i++) {
    const first = scores[i - step];
    scores[i - step] = first + scores[i];
    scores[i] = first - scores[i];
  }
}
