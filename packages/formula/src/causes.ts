import type { Points } from "@is/core";
import { compileMargins, REDUCE, scalarRoots, type CompiledMargins } from "./compile.js";
import { Graph } from "./graph.js";
import { regimesOf } from "./jumps.js";
import { less, or } from "./logic.js";
import { createProgram } from "./program.js";
import type { Scope } from "./scope.js";
import type { Source } from "./source.js";

/** The event that sign × value is above sign × level. */
export interface Exceedance {
  readonly sign: 1 | -1;
  readonly level: number;
}

/** The ways in which a formula can take an unusual value. */
export interface CompiledCauses {
  /** The number of regimes: the sides of its comparisons and of each `min` and `max`. */
  readonly regimes: number;
  /** Fills one column for each regime, with 1 where it holds. */
  readonly inRegimes: (points: Points, out: readonly Float64Array[]) => void;
  /** The union of some regimes and exceedances. Its margins end with a column of the value. */
  readonly union: (regimes: readonly number[], beyond: readonly Exceedance[]) => CompiledMargins;
}

/** Reads a formula's branches, so that a search for what makes its mean can follow each. */
export function compileCauses(source: Source, scope: Scope): CompiledCauses {
  const graph = new Graph();
  const [value] = scalarRoots(graph, [source], scope, REDUCE);
  // The formula has passed the limit, and margins bound their own work.
  graph.limit = Infinity;
  const regimes = regimesOf(graph, value);
  return {
    regimes: regimes.length,
    inRegimes: (points, out) => createProgram(regimes).run(points, out),
    union(chosen, beyond) {
      const exceedances = beyond.map(({ sign, level }) => {
        const sides = [graph.constant(level), value];
        return graph.apply(less, sign > 0 ? sides : sides.reverse());
      });
      const event = graph.join(or, [...chosen.map((k) => regimes[k]), ...exceedances]);
      return compileMargins(graph, event, [value]);
    },
  };
}
