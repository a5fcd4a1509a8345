import { estimateOutput, simulate, type PlanContext, type Sampler, type Warning } from "@is/core";
import { countingUndefined } from "../../undefined/count.js";

/** Draws for each of the two runs. */
const DRAWS = { least: 500, most: 10_000, share: 0.05 };
const MAX_GAP = 4.5;

/**
 * Compares a user's conditional weights with the joint weights in two small runs. The mean weight
 * is made in the target's bulk, so it cannot show a formula that is wrong only far out.
 */
export function checkAgainstJoint(
  conditional: Sampler,
  joint: Sampler,
  context: PlanContext,
): { doubts: Warning[]; evaluations: number } {
  const samples = Math.min(DRAWS.most, Math.floor(DRAWS.share * context.samples));
  if (samples < DRAWS.least) return { doubts: [], evaluations: 0 };
  const rng = context.rng.fork("weight check");
  const tallies = [conditional, joint].map((sampler) =>
    simulate(countingUndefined(sampler), { samples, seed: rng.uniform() }),
  );
  const doubts = joint.outputs.flatMap(({ name }): Warning[] => {
    const [own, sure] = tallies.map((tally) => estimateOutput(tally, name, { estimator: "integration" }));
    if (sure.verdict !== "ok" || own.value === null || sure.value === null) return [];
    const error = Math.hypot(own.stdError ?? Infinity, sure.stdError ?? Infinity);
    if (!(Math.abs(own.value - sure.value) > MAX_GAP * error)) return [];
    const message =
      `In a small run, ${name} is ${own.value.toPrecision(3)} with your logWeight and ${sure.value.toPrecision(3)} ` +
      "with the joint weights, too far apart for chance. Check the formula and its constant.";
    return [{ code: "conditional-weight", message }];
  });
  return { doubts: doubts.slice(0, 1), evaluations: 2 * samples };
}
