import {
  drawsOf,
  estimateOutput,
  importanceSampler,
  samplingError,
  simulate,
  type Pilot,
  type PlanContext,
  type Proposal,
  type Tally,
  type Warning,
  type WeightedOutput,
} from "@is/core";
import { dot } from "@is/math";
import { countingUndefined, type Model } from "@is/variables";
import { warning } from "../../warnings.js";

const DRAWS = { least: 500, most: 20_000, share: 0.1, numbers: 1_000_000 };
/** Standard errors by which the two estimates may differ. */
const MAX_GAP = 4.5;
/** A smaller relative difference is rounding, perhaps of a constant in the formula. */
const NEGLIGIBLE = 1e-4;

/** The ratio of one output's estimates under two weights, if it differs from 1 beyond chance. */
function discrepancy(tally: Tally, conditional: number, joint: number): number | undefined {
  const { verdict, log10 } = estimateOutput(tally, joint, { estimator: "integration" });
  if (verdict !== "ok" || log10 === null) return undefined;
  const [own, sure] = [drawsOf(tally, conditional), drawsOf(tally, joint)];
  const logUnit = log10 * Math.LN10;
  const termsOf = ({ logWeights, values }: typeof own): Float64Array =>
    values.map((value, i) => value && value * Math.exp(logWeights[i] - logUnit));
  const reference = termsOf(sure);
  const differences = termsOf(own).map((term, i) => term - reference[i]);
  const gap = dot(differences, own.mass);
  const allowed = Number.isFinite(gap)
    ? MAX_GAP * (samplingError(tally, differences).stdError ?? Infinity)
    : 0;
  const ratio = 1 + gap / dot(reference, own.mass);
  return Math.abs(gap) > Math.max(allowed, NEGLIGIBLE) ? ratio : undefined;
}

/**
 * Compares a user's conditional weights with the joint weights on the draws of a small run. The
 * mean weight is made in the target's bulk, so it cannot show a formula that is wrong only far out.
 */
export function* checkAgainstJoint(
  { variables, evaluator }: Model,
  { proposal, outputs }: { proposal: Proposal; outputs: readonly WeightedOutput[] },
  context: PlanContext,
): Pilot<{ doubts: Warning[]; evaluations: number }> {
  const count = outputs.length;
  const samples = Math.floor(
    Math.min(DRAWS.most, DRAWS.share * context.samples, DRAWS.numbers / count),
  );
  if (samples < DRAWS.least) return { doubts: [], evaluations: 0 };
  const both = importanceSampler({
    target: variables.joint,
    proposal,
    outputs: [...outputs, ...evaluator.outputs],
    evaluate(points, out) {
      evaluator.evaluate(points, out.slice(0, count));
      for (let k = 0; k < count; k++) out[count + k].set(out[k]);
    },
  });
  const tally = yield* simulate.pilot(
    { ...countingUndefined(both), keepDraws: true },
    { samples, seed: context.rng.fork("weight check").uniform() },
  );
  const doubts = outputs.flatMap(({ name, logWeight }, k): Warning[] => {
    const ratio = logWeight && discrepancy(tally, k, count + k);
    if (ratio === undefined) return [];
    const message =
      `In a small run, your logWeight gives ${name} ${ratio.toPrecision(3)} times the value that the ` +
      "joint weights give, too far apart for chance. Check the formula and its constant.";
    return [warning("conditional-weight", "caution", message)];
  });
  return { doubts: doubts.slice(0, 1), evaluations: samples };
}
