import type { Distribution } from "../../contracts/density.js";
import type { Rng } from "@is/math";

/**
 * A distribution as scalar functions, which are asked only about points of the support. Give
 * `logTail`, or `cdf` and if possible `survival`; whatever is left out is derived.
 */
export interface ScalarDefinition {
  readonly family: string;
  readonly parameters?: Distribution["parameters"];
  readonly support: readonly [number, number];
  /** True if the values are the whole numbers of the support, or `values`. */
  readonly discrete?: boolean;
  /** The values of a discrete distribution, in increasing order. */
  readonly values?: readonly number[];
  readonly logPdf: (x: number) => number;
  /** The log of P(X > x) if `upper`, and otherwise of P(X ≤ x). */
  readonly logTail?: (x: number, upper: boolean) => number;
  /** The inverse of a continuous `logTail`, for tails of at most ½. */
  readonly invertLogTail?: (logP: number, upper: boolean) => number;
  /** A rough inverse of `logTail`, from which to search for the exact one. */
  readonly guess?: (logP: number, upper: boolean) => number;
  readonly cdf?: (x: number) => number;
  readonly survival?: (x: number) => number;
  readonly quantile?: (p: number) => number;
  readonly upperQuantile?: (q: number) => number;
  readonly draw?: (rng: Rng) => number;
}

/** A distribution whose tails are known in logs, so that they outlast underflow. */
export interface Lifted extends Distribution {
  readonly values: readonly number[] | undefined;
  readonly logTail: (x: number, upper: boolean) => number;
  readonly invertLogTail: (logP: number, upper: boolean) => number;
  /** The least and greatest doubles with a finite log density. Draws are kept between them. */
  readonly drawable: () => readonly [number, number];
}

/** Computes a value when it is first wanted. */
export function lazy<T>(compute: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= compute());
}

/** A definition's functions, extended to the whole real line. */
export type Scalars = Pick<Lifted, "support" | "logPdf" | "logTail" | "cdf" | "survival">;

/** The ways from a probability back to a value. */
export interface Inverse {
  readonly quantile: (p: number, upper: boolean) => number;
  readonly invertLogTail: (logP: number, upper: boolean) => number;
  readonly fromNormal: (normals: Float64Array, out: Float64Array) => void;
}
