import { learntSampler } from "@is/adaptive";
import {
  estimateOutput,
  simulate,
  type Pilot,
  type PlanContext,
  type Planned,
  type SecondOpinion,
} from "@is/core";
import { withScenarios } from "@is/core/targets";
import { countingUndefined, createModel, UndefinedLookout, type Model } from "@is/variables";
import { withPoints } from "../extensions/points.js";
import { learn } from "../methods/auto.js";
import { uncovered, type Target } from "./list.js";

/** For each target, an opinion on each output. */
export type Opinions = (SecondOpinion | null)[][];

/** The evaluations of one check. All of them together get at most `share` of what is unspent. */
const BUDGET = { least: 1500, most: 6000, share: 0.4 };

/** A small automatic run aimed at `anchor`, reweighted to the targets on the way there. */
function* check(
  model: Model,
  anchor: Target,
  targets: readonly Target[],
  context: PlanContext,
): Pilot<Opinions> {
  const { variables, evaluator } = model;
  const moved = createModel(
    { ...variables, marginals: anchor.marginals, joint: anchor.target },
    evaluator,
  );
  const { proposal: learnt, evaluations } = yield* learn(
    new UndefinedLookout(moved).model,
    context,
  );
  // Independent draws give so small a run a steadier error than a few replicates would.
  const proposal = { ...learnt, blockSize: null };
  const drawn = withPoints({
    model: moved,
    samplerFor: ({ onNormals }) => countingUndefined(learntSampler(proposal, onNormals)),
  });
  const others = targets.filter((target) => target !== anchor);
  const tally = yield* simulate.pilot(
    withScenarios(drawn, {
      target: anchor.target,
      scenarios: others,
      outputs: evaluator.outputs.length,
    }),
    { samples: context.samples - evaluations, seed: String(context.rng.fork("draws").uniform()) },
  );
  return targets.map((target) =>
    evaluator.outputs.map(({ name }) => {
      if (uncovered(target.marginals, anchor.marginals) > 0) return null;
      const { log10, relativeError } = estimateOutput(
        tally,
        target === anchor ? name : `${name}@${target.name}`,
      );
      return log10 === null || relativeError === null
        ? null
        : { log10, error: relativeError / Math.LN10 };
    }),
  );
}

/**
 * Looks for what reweighting cannot see: a region that is negligible in the model as written, so
 * that no draw falls there, but that matters in a scenario.
 */
export function* spotChecks(
  model: Model,
  targets: readonly Target[],
  { rng, samples }: PlanContext,
): Pilot<Planned<Opinions>> {
  const available = Math.floor(BUDGET.share * samples);
  const anchors = targets
    .filter(({ name, anchor }) => name === anchor)
    .slice(0, Math.floor(available / BUDGET.least));
  const each = Math.min(BUDGET.most, Math.floor(available / Math.max(1, anchors.length)));
  const plan: Opinions = targets.map(() => model.evaluator.outputs.map(() => null));
  for (const [k, anchor] of anchors.entries()) {
    const group = targets.filter((target) => target.anchor === anchor.name);
    const opinions = yield* check(model, anchor, group, { rng: rng.fork(k), samples: each });
    group.forEach((target, j) => (plan[targets.indexOf(target)] = opinions[j]));
  }
  return { plan, evaluations: each * anchors.length };
}
