import { piloted, type Pilot, type Rng, type Warning } from "@is/core";
import { warning } from "../../warnings.js";
import { surveyLayers } from "./layers.js";
import { aimedLogMasses, guardedMasses } from "./masses.js";
import { surveyChosen } from "./pilot.js";
import { checkProblem, type GridProblem } from "./problem.js";
import type { Grid } from "./proposal.js";

const NOTHING_SEEN =
  "Density × output was 0 in every cell of the partition, so the draws are spread blindly. " +
  "Use more samples, a narrower domain, or the automatic proposal (method: auto).";

/** A partition proposal of several dimensions (Tanadkithirun, table 3.9), for `gridProposal`. */
export const buildGrid = /* @__PURE__ */ piloted(function* (
  rng: Rng,
  problem: GridProblem,
): Pilot<{ grid: Grid; evaluations: number; warnings: Warning[] }> {
  checkProblem(problem);
  const isChosen = problem.width === undefined && problem.cut === undefined;
  const { axes, evaluations, ...values } = isChosen
    ? yield* surveyChosen(rng, problem)
    : yield* surveyLayers(problem);
  const aimed = aimedLogMasses(problem, values);
  const masses = guardedMasses(axes, aimed ?? values.logDensity.fill(0), problem.guard);
  const warnings = aimed ? [] : [warning("empty-partition", "caution", NOTHING_SEEN)];
  return { grid: { axes, masses }, evaluations, warnings };
});
