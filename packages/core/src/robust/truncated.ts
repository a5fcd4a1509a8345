import type { Estimator } from "../contracts/estimator.js";
import { InputError } from "@is/math";
import { finite } from "../numbers.js";
import { alteringWeights, logMeanOf, logTermsOf } from "./altered.js";
import { requirePositive } from "./smooth.js";

export interface TruncationOptions {
  /** What is capped: the weight (the default), or the term, |weight × output|. */
  readonly of?: "weight" | "term";
  /**
   * The cap. Unnormalised weights are first scaled to a mean of 1.
   * The default is √n times the mean of what is capped.
   */
  readonly bound?: number;
}

/**
 * Caps each weight (Ionides 2008), or each term (Tanadkithirun, §1.4.2). The papers' cap is √n;
 * scaling it by the mean keeps the estimate free of the output's units and the weights' constant.
 */
export function truncated({ of = "weight", bound }: TruncationOptions = {}): Estimator {
  requirePositive(bound, "bound");
  if (of !== "weight" && of !== "term")
    throw new InputError(`Truncate "weight" or "term"; got "${String(of)}".`, ["of"]);
  return alteringWeights({
    name: "truncated",
    accepts: ["normalized", "unnormalized", "partial"],
    alter(draws, { count, layout: { normalization } }) {
      const { logWeights, mass } = draws;
      const sizes = of === "weight" ? logWeights : logTermsOf(draws);
      const logUnit = normalization === "unnormalized" ? logMeanOf(mass, logWeights) : 0;
      const logMean =
        of === "weight" && normalization === "normalized" ? 0 : logMeanOf(mass, sizes);
      const cap = bound === undefined ? logMean + Math.log(count) / 2 : logUnit + Math.log(bound);
      return {
        logWeights: logWeights.map((log, i) => (sizes[i] > cap ? log - sizes[i] + cap : log)),
        details: { bound: bound ?? finite(Math.exp(cap - logUnit)) },
      };
    },
  });
}
