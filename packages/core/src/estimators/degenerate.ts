import type { Estimate } from "../contracts/estimate.js";
import { shown } from "../diagnostics/verdict.js";
import { maxWeightOf } from "../tally/layout.js";
import type { Moments } from "../tally/moments.js";
import type { Tally } from "../tally/tally.js";
import { flagged } from "../warnings.js";
import { bareEstimate, estimateFrom, noEstimate } from "./from-fit.js";

/** A 95% bound on the target's probability of a region that no draw fell in, if one is known. */
function unseenBound(tally: Tally, output: number, moments: Moments): number | null {
  const isPlain = moments.spread === 0 && moments.weightScale === 0 && moments.meanWeight === 1;
  const maxWeight = isPlain ? 1 : maxWeightOf(tally.layout, output);
  if (maxWeight === undefined || tally.layout.normalization === "partial") return null;
  return Math.min(1, -maxWeight * Math.expm1(Math.log(0.05) / tally.count));
}

/** The estimate when every draw gave the same output: draws alone cannot show that it never varies. */
export function constantEstimate(tally: Tally, output: number, moments: Moments): Estimate {
  const value = moments.hits > 0 ? moments.most : 0;
  const [least, most] = tally.layout.outputs[output].range ?? [-Infinity, Infinity];
  if (least === most) return estimateFrom({ value, stdError: 0 });

  const bound = unseenBound(tally, output, moments);
  const interval =
    bound !== null && most - least < Infinity
      ? ([value + bound * (least - value), value + bound * (most - value)] as const)
      : null;
  const point = { ...bareEstimate(value), interval };
  const limit = bound === null ? "" : ` Anything else has probability below ${shown(bound)}.`;
  if (value === 0)
    return flagged(
      point,
      "no-hits",
      "unreliable",
      `No hit was found: all ${tally.count} draws gave 0.${limit} The event is impossible, or ` +
        "out of this proposal's reach. Check the model, or use more samples. If you can set the proposal, aim it at the event.",
    );
  return flagged(
    { ...point, verdict: "caution" },
    "constant-output",
    "caution",
    `All ${tally.count} draws gave ${value}, so there is no spread to measure.${limit} ` +
      "If it can differ on rare occasions, ask for the probability of that instead.",
  );
}

/** The estimate when the draws say nothing at all, or null if they say something. */
export function emptyEstimate(tally: Tally, output: number, moments: Moments): Estimate | null {
  if (tally.outputs[output].strata.some(({ count }) => count === 0))
    return noEstimate("no-draws", "Part of the proposal has no draws yet. Use more samples.");
  if (moments.meanWeight > 0 || tally.layout.normalization === "partial") return null;
  return noEstimate(
    "no-support",
    `All ${tally.count} weights are 0: the target has no support where the proposal draws. ` +
      "Check the target. If you can set the proposal, make it overlap the target.",
  );
}
