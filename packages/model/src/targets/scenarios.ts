import { estimateOutput, derive, withWarning, type Estimate, type Warning } from "@is/core";
import { withScenarios } from "@is/core/targets";
import { sweepCharts } from "../charts/sweep.js";
import { estimatorFrom } from "../estimation/estimator.js";
import type { Extension } from "../extensions/extension.js";
import { withPoints } from "../extensions/points.js";
import { doubtsAbout } from "../methods/doubts.js";
import { scenarioFields, targetsOf, uncovered } from "./list.js";
import { spotChecks, type Opinions } from "./spot-checks.js";

const MISSED_NEARBY: Warning = {
  code: "missed-region",
  message:
    "Further along this sweep, an independent check found a region that the sample misses. " +
    "It may matter here too. Run this value as a problem of its own.",
};

/** Whether only the independent check found fault, so that the sample's own signs cannot be trusted. */
const failsSilently = ({ warnings }: Estimate): boolean =>
  warnings.length > 0 && warnings.every(({ code }) => code === "second-opinion");

/** `scenarios` and `sweep`: the outputs under other distributions, from the same draws. */
export const scenarios: Extension<Opinions> = {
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
  summarise(run, opinions, tally, summary) {
    const { evaluator } = run.model;
    const targets = targetsOf(run);
    const added = evaluator.outputs.flatMap(({ name }, output) => {
      const estimates = targets.map((target, t) =>
        estimateOutput(tally, `${name}@${target.name}`, {
          estimator: estimatorFrom(run.input.estimator),
          doubts: doubtsAbout(name, run.findings.doubts),
          secondOpinion: opinions[t][output],
        }),
      );
      const suspect = new Set(
        targets.filter((_, t) => failsSilently(estimates[t])).map(({ anchor }) => anchor),
      );
      return targets.map((target, t): [string, Estimate] => {
        const own = estimates[t];
        const judged =
          own.verdict === "ok" && suspect.has(target.anchor)
            ? withWarning(own, "caution", MISSED_NEARBY)
            : own;
        return [`${name}@${target.name}`, derive(judged, [summary.estimates[name]], "output")];
      });
    });
    const estimates = { ...summary.estimates, ...Object.fromEntries(added) };
    const charts = () => [...(summary.charts?.() ?? []), ...sweepCharts(run, estimates)];
    return { ...summary, estimates, charts };
  },
};
