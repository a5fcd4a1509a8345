import { buildGrid, type Grid, type GridProblem } from "@is/adaptive";
import { InputError, scratchColumns } from "@is/core";
import type { Pilot, PlanContext, Planned, Warning } from "@is/core";
import { largest, sumOf } from "@is/math";
import { compileTargets, type TargetsSpec } from "./targets.js";

export interface Settings extends Pick<GridProblem, "width" | "cut" | "tail" | "tailProbability"> {
  /** Whether the density integrates to 1 after every step. The default is false. */
  readonly normalized?: boolean;
}

export type PartitionInput = TargetsSpec<string> & Settings;

/** A step that is estimated, with the grid that aims at it. */
interface Aim {
  readonly step: number;
  readonly grid: Grid;
  readonly doubts: readonly Warning[];
  /** Below this log density, an output that overflows counts as 0. */
  readonly negligible: number;
}

export interface PartitionPlan {
  readonly input: PartitionInput;
  readonly aims: readonly Aim[];
  readonly pilotEvaluations: number;
}

/** The share of a run's evaluations that may go on cells that are chosen, and on cells that are given. */
const GRID_SHARE = { chosen: 0.25, given: 0.5 };
const MOST_CHOSEN = 400_000;
/** The share of a grid's draws that follow the density alone, and so measure its integral. */
const DENSITY_SHARE = 0.2;
/** How far below its peak a log density is negligible. */
const NEGLIGIBLE = 600;

/** The settings for the first coordinates. */
function cellsOver(input: PartitionInput, dimension: number): Settings {
  function first<Value>(field: string, value: Value | readonly Value[]): Value | readonly Value[] {
    if (!Array.isArray(value)) return value;
    if (value.length === input.steps.length) return value.slice(0, dimension);
    throw new InputError(
      `There are ${value.length} values for ${input.steps.length} steps. Give one, or one for each.`,
      [field],
    );
  }
  return {
    width: input.width && first("width", input.width),
    cut: input.cut && first("cut", input.cut),
    tail: input.tail && first("tail", input.tail),
    tailProbability: input.tailProbability,
    normalized: input.normalized ?? false,
  };
}

/** Builds a grid for each step that has outputs, and for the last. */
export function* planGrids(
  input: PartitionInput,
  { rng, samples }: PlanContext,
): Pilot<Planned<PartitionPlan>> {
  const targets = compileTargets(input);
  const wanted = [...targets.keys()].filter(
    (t) => targets[t].names.length > 0 || t === targets.length - 1,
  );
  const budget =
    input.width === undefined
      ? Math.min(GRID_SHARE.chosen * samples, MOST_CHOSEN)
      : GRID_SHARE.given * samples;
  const unread = scratchColumns(targets.length);
  const aims: Aim[] = [];
  let evaluations = 0;
  for (const step of wanted) {
    const { domain, formulas, factor, names } = targets[step];
    // A grid gets twice the evaluations for each further axis, and what earlier grids left.
    const share = 2 ** step / sumOf(wanted.map((t) => (t < step ? 0 : 2 ** t)));
    let peak = -Infinity;
    const built = yield* buildGrid.pilot(rng.fork(`grid ${step}`), {
      ...cellsOver(input, step + 1),
      domain,
      outputs: names.length,
      densityShare: DENSITY_SHARE,
      maxEvaluations: Math.floor(share * (budget - evaluations)),
      evaluate(drawn, logDensity, out) {
        const points = [...drawn, ...unread(logDensity.length).slice(step + 1)];
        for (const target of targets.slice(0, step + 1)) target.addLogFactor(points, [logDensity]);
        formulas.evaluate(points, out);
        peak = Math.max(peak, largest(logDensity));
      },
    });
    if (peak === -Infinity)
      throw new InputError(
        `The density is 0 at all ${built.evaluations} points tried. Narrow the domains to where ` +
          "it is positive; if it underflows, write it as a logDensity.",
        factor.path,
      );
    aims.push({ step, grid: built.grid, doubts: built.warnings, negligible: peak - NEGLIGIBLE });
    evaluations += built.evaluations;
  }
  return { plan: { input, aims, pilotEvaluations: evaluations }, evaluations };
}
