import type { Points } from "@is/core";
import {
  compileBranches,
  type Branch as FormulaBranch,
  type CompiledRows,
  type Rows,
} from "@is/formula";
import type { CodeScope } from "@is/variables";
import type { Branch, Structure } from "../posterior.js";
import { setLogPrior } from "./log-term.js";

/** The branches of a log likelihood, as densities on free space. `mapped` gives the parameters' values. */
export function readStructure(
  text: string,
  scope: CodeScope,
  rows: Rows,
  mapped: (free: Points) => Points,
): Structure {
  const branches = compileBranches({ text, path: ["logLikelihood"] }, scope, rows);
  const calls = scope.calls?.();
  const inputs = (free: Points): Points => calls?.extend(mapped(free)) ?? mapped(free);
  const terms = new Float64Array(rows.count);

  function onFreeSpace(branch: FormulaBranch): Branch {
    let formula: CompiledRows | undefined;
    return {
      get key() {
        return branch.key;
      },
      neighbours: () => branch.neighbours().map(onFreeSpace),
      evaluate(free, logPrior, out, subset) {
        formula ??= branch.compile();
        setLogPrior(free, logPrior);
        const points = inputs(free);
        if (!subset) formula.total(points, out);
        for (let i = 0; i < out.length; i++) {
          if (subset) {
            formula.atPoint(points, i, terms);
            out[i] = subset.reduce((sum, row) => sum + terms[row], 0);
          }
          // A branch need not be defined where the likelihood does not take it.
          if (!(out[i] < Infinity)) out[i] = -Infinity;
        }
      },
    };
  }

  return {
    branches: branches.count,
    peakedRows: branches.hasPeakedRows && rows.count > 1 ? rows.count : 0,
    branchAt: (free) => onFreeSpace(branches.at(inputs(free))),
  };
}
