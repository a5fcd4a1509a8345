import { estimateOutput, warned, type Estimate } from "@is/core";
import { withScenarios } from "@is/core/targets";
import { sweepCharts } from "../charts/sweep.js";
import { estimatorFrom } from "../estimation/estimator.js";
import type { Extension } from "../extensions/extension.js";
import { withPoints } from "../extensions/points.js";
import { warning } from "../warnings.js";
import { scenarioFields, targetsOf, uncovered, type ScenarioInput } from "./list.js";
import { spotChecks, type Opinions } from "./spot-checks.js";

const MISSED_NEARBY =
  "Further along this sweep, an independent check found a region that the sample misses. " +
  "It may matter here too. Run this value as a problem of its own.";

/** Whether only the independent check found fault, so that the sample's own signs cannot be trusted. */
const failsSilently = ({ warnings }: Estimate): boolean =>
  warnings.length > 0 && warnings.every(({ code }) => code === "second-opinion");

/** `scenarios` and `sweep`: the outputs under other distributions, from the same draws. */
export const scenarios: Extension<ScenarioInput, Opinions> = {
  fields: scenarioFields,
  plan: (run, context) => spotChecks(run.model, targetsOf(run), context),
  sampler: (run) =>
    withScenarios(withPoints(run), {
      target: run.model.variables.joint,
      scenarios: targetsOf(run).map(({ name, target, marginals }) => ({
        name,
        target,
        uncovered: uncovered(marginals, run.model.variables.marginals),
      })),
      outputs: run.model.evaluator.outputs.length,
    }),
  estimator(run, tally, opinions) {
    const targets = targetsOf(run);
    const estimator = estimatorFrom(run.input.estimator);
    return ({ name, index, doubts }) => {
      const keys = targets.map((target) => `${name}@${target.name}`);
      const estimates = keys.map((key, t) =>
        estimateOutput(tally, key, { estimator, doubts, secondOpinion: opinions[t][index] }),
      );
      const suspect = new Set(
        targets.filter((_, t) => failsSilently(estimates[t])).map(({ anchor }) => anchor),
      );
      return estimates.map((own, t) => {
        const isNear = own.verdict === "ok" && suspect.has(targets[t].anchor);
        return [keys[t], warned(own, isNear && warning("missed-region", "caution", MISSED_NEARBY))];
      });
    };
  },
  charts: sweepCharts,
};
