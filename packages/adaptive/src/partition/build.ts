import { InputError, piloted, type Pilot } from "@is/core";
import { sumOf } from "@is/math";
import { audit } from "./audit.js";
import type { Layout } from "./ends.js";
import { cellsAcross, checkGridSize, equalCells } from "./equal-cells.js";
import { fittedCells } from "./fitted-cells.js";
import { idealDensity } from "./optimal.js";
import { checkProblem, cutOf } from "./settings.js";
import { survey } from "./survey.js";
import type { BuiltPartition, End, Partition, PartitionProblem } from "./types.js";

const USUAL_SURVEY = 2000;
/** More fitted cells than this no longer lower the variance. */
const LARGEST_SURVEY = 8000;
const MOST_EVALUATIONS = 1e6;
/** The share for equal cells in which nothing was seen, so that none can hide mass. */
const EMPTY_SHARE = 0.05;
const LEAST_MASS = 1e-9;

/** Normalises a layout, leaving no part of the domain without probability. */
function finish(layout: Layout, problem: PartitionProblem): Partition {
  const { edges, lower, upper } = layout;
  const found = sumOf([...layout.masses, lower?.mass ?? 0, upper?.mass ?? 0]) || 1;
  const empty = layout.masses.filter((mass) => mass === 0).length;
  // Fitted cells are empty only where the target is, and the audit looks for its missing mass.
  const ifEmpty = problem.width === undefined ? LEAST_MASS : EMPTY_SHARE / empty;
  const floored = (mass: number): number => Math.max(mass / found, LEAST_MASS);
  const masses = layout.masses.map((mass) => (mass > 0 ? floored(mass) : ifEmpty));
  const whole = sumOf([...masses, ...[lower, upper].map((end) => (end ? floored(end.mass) : 0))]);
  const scaled = (end: End | null): End | null =>
    end && { ...end, mass: floored(end.mass) / whole };
  return {
    edges,
    masses: masses.map((mass) => mass / whole),
    lower: scaled(lower),
    upper: scaled(upper),
    scheme: problem.scheme ?? "twice",
  };
}

/**
 * A piecewise imitation of the optimal proposal in one dimension (Tanadkithirun, section 3.3).
 * It uses no random numbers, so the draws made from it afterwards are unbiased.
 */
export const buildPartition = /* @__PURE__ */ piloted(function* (
  problem: PartitionProblem,
): Pilot<BuiltPartition> {
  checkProblem(problem);
  const { width, domain } = problem;
  const { maxEvaluations = width === undefined ? USUAL_SURVEY : MOST_EVALUATIONS } = problem;
  const most = Math.min(Math.floor(maxEvaluations), MOST_EVALUATIONS);
  const [from, to] = [cutOf(problem, -1) ?? domain[0], cutOf(problem, 1) ?? domain[1]];
  if (width !== undefined && to - from < Infinity)
    checkGridSize(cellsAcross(to - from, width), most);

  const budget =
    width === undefined
      ? Math.min(most, LARGEST_SURVEY)
      : Math.min(Math.floor(most / 2), USUAL_SURVEY / 2);
  const sites = yield* survey(problem, budget, [from, to]);
  if (sites.every((site) => site.logs[0] === -Infinity))
    throw new InputError(
      `The density was 0 or not a number at all ${sites.length} points tried. Check it, or ` +
        "narrow the domain to where its mass lies.",
      ["domain"],
    );
  const terrain = { problem, sites, ideal: idealDensity(problem, sites) };
  const layout =
    width === undefined
      ? fittedCells(terrain)
      : yield* equalCells(terrain, width, most - sites.length);
  const partition = finish(layout, problem);
  const evaluations = sites.length + (layout.evaluations ?? 0);
  return { partition, evaluations, warnings: audit(terrain, partition) };
});
