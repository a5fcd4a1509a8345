import type { Estimator } from "../contracts/estimator.js";
import { InputError } from "@is/math";
import { finite } from "../numbers.js";
import { fitWarning } from "../warnings.js";
import { alteringWeights } from "./altered.js";
import { CRITICAL_VALUES } from "./anderson-darling.js";
import { searchBound } from "./bound-search.js";
import { requirePositive } from "./smooth.js";

export interface WeightBoundOptions {
  /** The level of the normality test that finds the bound: 0.1, 0.05 (the default), 0.025 or 0.01. */
  readonly level?: number;
  /** A fixed bound, in place of the search. */
  readonly bound?: number;
}

const NO_BOUND = fitWarning(
  "no-bound",
  "unreliable",
  "No bound made the weights' group means pass for normal, so no weight was dropped. " +
    "Use more samples, a fixed bound, or the auto estimator.",
);

/** Integration in which every weight above a bound counts as 0 (Yu, Lu and Li, 4.2). */
export function weightBounded({ level, bound }: WeightBoundOptions = {}): Estimator {
  requirePositive(bound, "bound");
  if (level !== undefined && bound !== undefined)
    throw new InputError("Give a level to search at, or a fixed bound, but not both.", ["level"]);
  const critical = CRITICAL_VALUES.get(level ?? 0.05);
  if (critical === undefined)
    throw new InputError(
      `The level must be one of ${[...CRITICAL_VALUES.keys()].join(", ")}; got ${level}.`,
      ["level"],
    );
  return alteringWeights({
    name: "weight-bounded",
    accepts: ["normalized", "partial"],
    alter({ logWeights }, tally) {
      const cap = bound === undefined ? searchBound(tally, logWeights, critical) : Math.log(bound);
      if (cap === null) return { logWeights, warnings: [NO_BOUND], details: { bound: null } };
      return {
        logWeights: logWeights.map((log) => (log > cap ? -Infinity : log)),
        details: { bound: bound ?? finite(Math.exp(cap)) },
      };
    },
  });
}
