import { InputError, type Points } from "@is/math";
import type { Output } from "../contracts/sampler.js";
import { pointwise, type Point } from "../proposals/density.js";

/** What is wanted of each point. */
export interface PointFunctions<Dimension extends number, Name extends string> {
  /** Functions whose expectations are wanted. */
  readonly outputs?: { readonly [name in Name]?: (point: Point<Dimension>) => number };
  /** Conditions whose probabilities are wanted. */
  readonly events?: { readonly [name in Name]?: (point: Point<Dimension>) => boolean };
}

/** Lifts a user's outputs and events onto batches. */
export function liftFunctions<Dimension extends number, Name extends string>(
  dimension: Dimension,
  given: PointFunctions<Dimension, Name>,
): { outputs: Output[]; evaluate: (points: Points, out: readonly Float64Array[]) => void } {
  type Functions = Record<string, (point: Point<Dimension>) => number | boolean>;
  const outputs = Object.entries((given.outputs ?? {}) as Functions);
  const events = Object.entries((given.events ?? {}) as Functions);
  const all = [...outputs, ...events];
  if (all.length === 0 || new Map(all).size < all.length)
    throw new InputError("Give at least one output or event, each with a name of its own.", [
      "outputs",
    ]);
  const functions = all.map(([, of]) => pointwise(dimension, of));
  return {
    outputs: all.map(([name], j) => (j < outputs.length ? { name } : { name, range: [0, 1] })),
    evaluate: (points, out) => functions.forEach((evaluate, j) => evaluate(points, out[j])),
  };
}
