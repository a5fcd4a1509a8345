import {
  buildGrid,
  buildPartition,
  gridProposal,
  partitionProposal,
  type Grid,
  type GridProblem,
  type Partition,
} from "@is/adaptive";
import { InputError, type Pilot, type PlanContext, type Proposal } from "@is/core";
import type { Findings } from "../method.js";
import { partitionSchema, type PartitionOptions } from "./settings.js";

/** A partition of one dimension or of several, as plain JSON. */
export type Cells = { readonly line: Partition } | { readonly grid: Grid };

/** The share of a run's evaluations that may go on cells that are chosen, and on cells that are given. */
const SHARE = { chosen: 0.25, given: 0.5 };
/** In one and two dimensions, more evaluations than these gain less than they cost. */
const ENOUGH = [1500, 15_000];
const MOST_CHOSEN = 400_000;
const LEAST_SAMPLES = 200;

export const proposalOf = (cells: Cells): Proposal =>
  "line" in cells ? partitionProposal(cells.line) : gridProposal(cells.grid);

function only<Value>(setting: Value | Value[], field: string): Value {
  if (!Array.isArray(setting)) return setting;
  if (setting.length === 1) return setting[0];
  throw new InputError(`There are ${setting.length} values for one variable. Give one.`, [field]);
}

function* onLine(problem: GridProblem, options: PartitionOptions, maxEvaluations: number) {
  const { method: _method, defensive: _ofTarget, width, cut, tail, ...settings } = options;
  const { partition, ...built } = yield* buildPartition.pilot({
    domain: problem.domain[0],
    outputs: problem.outputs,
    normalized: problem.normalized ?? true,
    defensive: problem.densityShare,
    evaluate: (x, logDensity, out) => problem.evaluate([x], logDensity, out),
    width: only(width, "width"),
    cut: Array.isArray(cut) && cut.length === 2 ? [cut[0], cut[1]] : only(cut, "cut"),
    tail: only(tail, "tail"),
    ...settings,
    maxEvaluations,
  });
  return { ...built, cells: { line: partition }, count: partition.masses.length };
}

function* build(problem: GridProblem, options: PartitionOptions, { rng, samples }: PlanContext) {
  const { width, cut, tail = problem.tail, tailProbability, importance } = options;
  const dimension = problem.domain.length;
  const maxEvaluations = Math.floor(
    width === undefined
      ? Math.min(SHARE.chosen * samples, ENOUGH[dimension - 1] ?? MOST_CHOSEN)
      : SHARE.given * samples,
  );
  if (dimension === 1) return yield* onLine(problem, options, maxEvaluations);
  for (const field of ["head", "scheme"] as const)
    if (options[field] !== undefined)
      throw new InputError(`${field} is for one variable, and there are ${dimension}. Remove it.`, [
        field,
      ]);
  const settings = { width, cut, tail, tailProbability, importance, maxEvaluations };
  const { grid, ...built } = yield* buildGrid.pilot(rng, { ...problem, ...settings });
  return { ...built, cells: { grid }, count: grid.masses.length };
}

/** Builds the cells within the run's budget. Faults in the settings are placed under `proposal`. */
export function* planCells(
  problem: GridProblem,
  options: PartitionOptions,
  context: PlanContext,
): Pilot<Findings & { cells: Cells; evaluations: number }> {
  if (context.samples < LEAST_SAMPLES)
    throw new InputError(
      `A partition needs at least ${LEAST_SAMPLES} samples, and there are ${context.samples}. Use more.`,
      ["samples"],
    );
  try {
    const { cells, count, evaluations, warnings } = yield* build(problem, options, context);
    const description = "partition-based importance sampling";
    return { cells, evaluations, description, doubts: warnings, details: { cells: count } };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [field] = error.path;
    if (field !== undefined && !Object.hasOwn(partitionSchema.shape, field)) throw error;
    throw new InputError(error.message, ["proposal", ...error.path]);
  }
}
