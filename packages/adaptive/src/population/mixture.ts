// Fitting a mixture to weighted points, whatever the kind of its components.
import { dot, sumOf, type Points, type Vector } from "@is/math";
import { select, workspace } from "../columns.js";

interface Least {
  /** A component that holds less of the mass than this is dropped. */
  readonly share: number;
  /** A point counts towards a component's shape if the component explains this much of it. */
  readonly membership: number;
}

export interface Shared {
  /** Its share of the mixture. */
  readonly share: number;
}

/** Points whose weights sum to 1, and are worth `size` independent points. */
export interface Members {
  readonly points: Points;
  readonly weights: Float64Array;
  readonly size: number;
}

/** Each component's part of the mixture and the parts' sum, up to a factor for each point. */
export interface Division {
  readonly parts: readonly Float64Array[];
  readonly sum: Float64Array;
}

const [borrow, borrowMembers] = [workspace(), workspace()];

/** The same components, with shares that sum to `sum`. */
export function withTotalShare<Part extends Shared>(components: readonly Part[], sum = 1): Part[] {
  const present = components.reduce((all, { share }) => all + share, 0);
  return components.map((part) => ({ ...part, share: (part.share * sum) / present }));
}

/** The points that a component explains enough of, written to `rows` without a branch. */
function membersOf(
  part: Float64Array,
  sum: Float64Array,
  least: number,
  rows: Int32Array,
): Int32Array {
  let count = 0;
  for (let i = 0; i < part.length; i++) {
    rows[count] = i;
    count += Number(part[i] > least * sum[i]);
  }
  return rows.subarray(0, count);
}

/**
 * One step of weighted expectation–maximisation. Cappé et al. (2008), Stat. Comput. 18, 447–459.
 * `maximise` fits component `k` to its own rows, whose weights sum to `share` and are its to change.
 */
export function emStep<Part extends Shared>(
  { points, weights }: Members,
  { parts, sum }: Division,
  least: Least,
  maximise: (k: number, own: Omit<Members, "size"> & Shared & { rows: Int32Array }) => Part,
): Part[] {
  const room = new Int32Array(weights.length);
  const fitted: Part[] = [];
  parts.forEach((part, k) => {
    const rows = membersOf(part, sum, least.membership, room);
    const [own, ...columns] = borrowMembers(1 + points.length, rows.length);
    for (let row = 0; row < own.length; row++) {
      const i = rows[row];
      own[row] = (weights[i] * part[i]) / sum[i];
    }
    const share = sumOf(own);
    if (share > least.share)
      fitted.push(
        maximise(k, { points: select(points, rows, columns), weights: own, share, rows }),
      );
  });
  return withTotalShare(fitted);
}

/** out = √weight × (value − mean), whose sums of products are covariances. */
function centreInto(
  values: Float64Array,
  mean: number,
  rootWeights: Float64Array,
  out: Float64Array,
): void {
  for (let i = 0; i < out.length; i++) out[i] = rootWeights[i] * (values[i] - mean);
}

/** The offsets from `mean`, in columns that the next call takes back. */
export function centred({ points, weights }: Omit<Members, "size">, mean: Vector): Points {
  const [rootWeights, ...columns] = borrow(1 + points.length, weights.length);
  for (let i = 0; i < weights.length; i++) rootWeights[i] = Math.sqrt(weights[i]);
  columns.forEach((column, j) => centreInto(points[j], mean[j], rootWeights, column));
  return columns;
}

export function covarianceOf(offsets: Points): number[][] {
  const lower = offsets.map((a, j) => offsets.slice(0, j + 1).map((b) => dot(a, b)));
  return lower.map((_, j) => lower.map((row, k) => (k < j ? lower[j][k] : row[j])));
}
