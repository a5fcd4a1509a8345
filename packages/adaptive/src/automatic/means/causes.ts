import { createColumns, type Points } from "@is/core";
import type { Causes, Integrands } from "./integrands.js";

/** An output's causes. Those of a black box are only its own values, or the margins of a `side`. */
export function causesOf(integrands: Integrands, output: number): Causes {
  if (integrands.causes) return integrands.causes(output);
  return {
    regimes: 0,
    inRegimes() {},
    union(_, beyond) {
      const sides = beyond.map(({ sign, level }) =>
        level === 0 ? integrands.side?.(output, sign) : undefined,
      );
      function margins(normals: Points, out: readonly Float64Array[]): void {
        const all = createColumns(integrands.outputs, out[0].length);
        integrands.evaluate(normals, all);
        let next = 0;
        beyond.forEach(({ sign, level }, k) => {
          const side = sides[k];
          if (side) side.margins(normals, out.slice(next, (next += side.branches)));
          else out[next++].set(all[output].map((value) => sign * (level - value)));
        });
        out[next].set(all[output]);
      }
      return { branches: sides.reduce((sum, side) => sum + (side?.branches ?? 1), 0), margins };
    },
  };
}
