import type { Estimator } from "../contracts/estimator.js";
import { pooled } from "../diagnostics/weights.js";
import { InputError } from "@is/math";
import type { Tally } from "../tally/tally.js";
import { chooseEstimator } from "../estimators/choose.js";
import { emptyEstimate } from "../estimators/degenerate.js";
import { outputIndex } from "../estimators/estimate-mean.js";
import { resolveEstimator } from "./estimators.js";

function perDraw(
  what: "weights" | "influence",
  tally: Tally,
  output: string | number,
  choice: string | Estimator,
): Float64Array {
  const index = outputIndex(tally, output);
  const empty = emptyEstimate(tally, index, pooled(tally, index));
  if (empty) throw new InputError(empty.warnings[0].message);
  const estimator = chooseEstimator(resolveEstimator(choice), tally, index);
  const values = estimator[what]?.(tally, index);
  if (values) return values;
  throw new InputError(
    `The ${estimator.name} estimator does not give its ${what}. Use one that does, such as auto.`,
    ["estimator"],
  );
}

/** The weight that an estimator puts on each kept draw's output. */
export function estimatorWeights(
  tally: Tally,
  output: string | number,
  estimator: string | Estimator = "auto",
): Float64Array {
  return perDraw("weights", tally, output, estimator);
}

/** Each kept draw's influence: to first order, the estimate's error is their mean (§2.4). */
export function influenceValues(
  tally: Tally,
  output: string | number,
  estimator: string | Estimator = "auto",
): Float64Array {
  return perDraw("influence", tally, output, estimator);
}
