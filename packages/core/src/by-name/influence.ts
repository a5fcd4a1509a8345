import { InputError } from "@is/math";
import type { Estimator } from "../contracts/estimator.js";
import { pooled } from "../diagnostics/weights.js";
import { chooseEstimator } from "../estimators/choose.js";
import { emptyEstimate } from "../estimators/degenerate.js";
import { outputIndex } from "../estimators/estimate-mean.js";
import type { Tally } from "../tally/tally.js";
import { resolveEstimator } from "./estimators.js";

const perDraw =
  (what: "weights" | "influence") =>
  (tally: Tally, output: string | number, estimator: string | Estimator = "auto"): Float64Array => {
    const index = outputIndex(tally, output);
    const empty = emptyEstimate(tally, index, pooled(tally, index));
    if (empty) throw new InputError(empty.warnings[0].message);
    const chosen = chooseEstimator(resolveEstimator(estimator), tally, index);
    const values = chosen[what]?.(tally, index);
    if (values) return values;
    throw new InputError(
      `The ${chosen.name} estimator does not give its ${what}. Use one that does, such as auto.`,
      ["estimator"],
    );
  };

/** The weight that an estimator puts on each kept draw's output. */
export const estimatorWeights = /* @__PURE__ */ perDraw("weights");

/** Each kept draw's influence: to first order, the estimate's error is their mean (§2.4). */
export const influenceValues = /* @__PURE__ */ perDraw("influence");
