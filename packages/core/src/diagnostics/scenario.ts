import type { Estimate } from "../contracts/estimate.js";
import type { Tally } from "../tally/tally.js";
import { warning } from "../warnings.js";
import { shown, type Finding } from "./verdict.js";
import { effectiveSize, meanWeightCheck, pooled } from "./weights.js";

/** Weights with no known bound need more effective draws than others: for `ok`, and for `caution`. */
const EFFECTIVE_DRAWS = [200, 30] as const;
/** An output is rare if it is 0 on all but this share of the target. */
const RARE = 0.01;
const NEARER = "Run this scenario as a problem of its own, or use a proposal that covers it.";

function lacksSupport({ stdError }: Estimate, span: number, uncovered: number): Finding | null {
  if (uncovered === 0 || uncovered * span < 0.1 * (stdError ?? 0)) return null;
  return warning(
    "missed-support",
    "unreliable",
    `This scenario gives probability ${shown(uncovered)} to values that the sample cannot contain. ${NEARER}`,
  );
}

function tooFar(effective: number, count: number): Finding | null {
  const [caution, unreliable] = EFFECTIVE_DRAWS;
  if (effective >= caution) return null;
  return warning(
    "far-target",
    effective < unreliable ? "unreliable" : "caution",
    `This scenario is far from the sample: about ${shown(effective)} of the ${count} draws count, ` +
      `and ${caution} are needed. The error bar shrinks as the draws that matter go missing. ${NEARER}`,
  );
}

const UNCHECKED: Finding = warning(
  "unchecked-scenario",
  "caution",
  "The output is rare, and this scenario may favour a way for it to happen that the sample never " +
    "visits. No independent estimate rules that out. Use more samples or fewer scenarios.",
);

/**
 * The further doubts about an output that is reweighted to another target. A rare output's draws
 * cannot show what they missed, so it is `ok` only if an independent estimate has checked it.
 */
export function checkScenario(
  tally: Tally,
  output: number,
  estimate: Estimate,
  isChecked: boolean,
): (Finding | null)[] {
  const moments = pooled(tally, output);
  const { range: [least, most] = [-Infinity, Infinity], scenario } = tally.layout.outputs[output];
  const support = lacksSupport(estimate, Math.max(-least, most), scenario?.uncovered ?? 0);
  if (!estimate.diagnostics) return [support];

  const { normalization } = tally.layout;
  const logTotal =
    normalization === "unnormalized" ? Math.log(moments.meanWeight) : -moments.weightScale;
  const isRare = Math.log(moments.hitWeight / moments.count) - logTotal < Math.log(RARE);
  // A proposal aimed at an event need not cover the bulk, so then only the hits are counted.
  const restsOnBulk =
    estimate.estimator !== "integration" ||
    (!isRare && normalization === "normalized" && !meanWeightCheck(tally, output).agrees);
  const effective = Math.min(
    estimate.diagnostics.effectiveHits,
    restsOnBulk ? effectiveSize(moments) : Infinity,
  );
  return [support, tooFar(effective, tally.count), isRare && !isChecked ? UNCHECKED : null];
}
