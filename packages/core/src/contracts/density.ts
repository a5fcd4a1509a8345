import type { Points, Rng } from "@is/math";

/** A log density over batches of points. */
export interface Density {
  readonly dimension: number;
  /** False when the density is known only up to a constant factor. */
  readonly normalized: boolean;
  /**
   * Adds each point's log density to `sum`; an impossible point adds −∞.
   * Adding, not storing, lets products and likelihood ratios build up without scratch columns.
   */
  addLogDensity(points: Points, sum: Float64Array): void;
}

/** A normalised density that can also draw. */
export interface Proposal extends Density {
  readonly normalized: true;
  /** Fills `points` with independent draws, none of which has density 0. */
  draw(rng: Rng, points: Points): void;
  /** A mixture's parts. A sampler gives each its exact share of the draws. */
  readonly components?: readonly Component[];
  /** The distribution of some coordinates alone, in rising order. A mixture needs none. */
  readonly marginal?: (columns: readonly number[]) => Proposal;
}

/** One part of a mixture. The shares of a mixture sum to 1. */
export interface Component {
  readonly share: number;
  readonly proposal: Proposal;
}

/** A proposal on the real line, with scalar functions that are accurate in both far tails. */
export interface Distribution extends Proposal {
  readonly dimension: 1;
  /** The name that problem files use, such as `"student-t"`. */
  readonly family: string;
  readonly parameters: Readonly<Record<string, number | readonly number[]>>;
  /** The least and greatest possible values, which may be infinite. */
  readonly support: readonly [number, number];
  readonly discrete: boolean;
  /** The log of the density, or of the probability if the distribution is discrete. */
  logPdf(x: number): number;
  /** P(X ≤ x). */
  cdf(x: number): number;
  /** P(X > x), without the cancellation of 1 − cdf. */
  survival(x: number): number;
  /** The least x with cdf(x) ≥ p. */
  quantile(p: number): number;
  /** The least x with survival(x) ≤ q. */
  upperQuantile(q: number): number;
  /** Maps standard normal values to the values of equal rank. `out` may be `normals` itself. */
  fromNormal(normals: Float64Array, out: Float64Array): void;
}

/** A proposal that is a known transform of independent standard normals. */
export interface NormalTransform extends Proposal {
  /** Maps a batch of standard normal points to `out`, which must be other columns. */
  fromNormals(normals: Points, out: Points): void;
}
