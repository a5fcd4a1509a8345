import type { Node } from "./graph.js";
import { Fault } from "./source.js";

/** A number is a vector of one element. */
export type Value = readonly Node[];

export const CONSTANTS: ReadonlyMap<string, number> = new Map(
  Object.entries({ pi: Math.PI, inf: Infinity, true: 1, false: 0 }),
);

/** Applies `f` at each position of vectors of one length. A number stands at every position. */
export function elementwise(values: readonly Value[], f: (elements: Node[]) => Node): Value {
  let length = 1;
  for (const value of values) {
    if (length === 1) length = value.length;
    else if (value.length !== 1 && value.length !== length) {
      throw new Fault(
        `Vectors of ${length} and ${value.length} elements cannot be combined. Give them the same size.`,
      );
    }
  }
  return Array.from({ length }, (_, i) =>
    f(values.map((value) => value[value.length === 1 ? 0 : i])),
  );
}
