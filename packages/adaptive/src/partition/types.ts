import type { Warning } from "@is/core";

/** The piece between the cells and a finite bound, with density ∝ (distance to bound)^(power − 1). */
export interface Head {
  readonly kind: "head";
  readonly mass: number;
  readonly bound: number;
  readonly power: number;
}

/** The piece beyond the cells on an infinite side: a generalised Pareto density. */
export interface Tail {
  readonly kind: "tail";
  readonly mass: number;
  readonly shape: number;
  readonly scale: number;
}

export type End = Head | Tail;

/** A piecewise density, as plain JSON. The masses of the cells and of the ends sum to 1. */
export interface Partition {
  /** Rising. Cell i is uniform from `edges[i]` up to, but not including, `edges[i + 1]`. */
  readonly edges: readonly number[];
  readonly masses: readonly number[];
  readonly lower: End | null;
  readonly upper: End | null;
  /** `"once"` inverts one uniform number. `"twice"` picks a piece, then a point, in constant time. */
  readonly scheme: "once" | "twice";
}

/** At a distance d past the cut: exp(−rate·d), (1 + d)^−(1 + power), or generalised Pareto. */
export type TailSetting =
  | { readonly kind: "exponential"; readonly rate: number }
  | { readonly kind: "polynomial"; readonly power: number }
  | { readonly kind: "pareto"; readonly shape: number; readonly scale: number };

/** The choices of Tanadkithirun's chapter 3. Each is made automatically if it is left out. */
export interface PartitionSettings {
  /** Δ: makes all cells this wide, with heights taken at their midpoints. */
  readonly width?: number | undefined;
  /** M: where the tail starts. The whole line takes a pair, or M for [−M, M]. */
  readonly cut?: number | readonly [number, number] | undefined;
  /** ε: with `width` and no `cut`, cells are added until a tail holds less than this. Default 0.01. */
  readonly tailProbability?: number | undefined;
  readonly tail?: TailSetting | undefined;
  /** The head's power, in (0, 1], at every finite bound; or a pair, where null means automatic. */
  readonly head?: number | readonly [number | null, number | null] | undefined;
  readonly scheme?: Partition["scheme"] | undefined;
  /** Theorem 4.6's factor on each output's variance. The default weighs relative errors equally. */
  readonly importance?: readonly number[] | undefined;
  /** The share that follows the target, which bounds the weights. Default 0.03, self-normalised 0.1. */
  readonly defensive?: number | undefined;
}

export interface PartitionProblem extends PartitionSettings {
  readonly domain: readonly [number, number];
  /** How many outputs there are. */
  readonly outputs: number;
  /** Fills the target's log density and each output, at points strictly inside the domain. */
  evaluate(x: Float64Array, logDensity: Float64Array, out: readonly Float64Array[]): void;
  /** False selects the self-normalised form. True also checks that all the mass was found. */
  readonly normalized?: boolean | undefined;
  /** The default is 2,000, or a million if `width` is given. */
  readonly maxEvaluations?: number | undefined;
  /** Places worth a look, such as the target's quantiles or a narrow window of an output. */
  readonly hints?: readonly number[] | undefined;
}

export interface BuiltPartition {
  readonly partition: Partition;
  readonly evaluations: number;
  readonly warnings: Warning[];
}
