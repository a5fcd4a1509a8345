import {
  InputError,
  openSimulator,
  scratchColumns,
  within,
  type Path,
  type Points,
  type Simulator,
} from "@is/core";
import { isSameBatch } from "@is/math";
import type { CodeSpec } from "./spec.js";

const DEFAULT_SECONDS = { module: 0.001, command: 0.01 };

/** An entry of the problem file that is code, and the result that it takes. */
export interface Use {
  readonly spec: CodeSpec;
  readonly output: string;
  readonly path: Path;
  readonly isEvent?: boolean;
}

/** One function or one command, with every result that the file asks of it. */
export interface Program {
  readonly outputs: readonly string[];
  /** Rough nanoseconds a point. */
  readonly cost: number;
  /** A column for each output, valid until the next call. */
  run(points: Points): Points;
}

/** Equal for entries that name the same code. */
export function identityOf({ spec, path }: Use): unknown {
  if ([spec.module, spec.command, spec.function].filter(Boolean).length !== 1)
    throw new InputError(
      spec.function
        ? "A function takes the place of a module or a command. Give only one."
        : "Give exactly one of module and command, as in { module: model.mjs } or { command: [python3, model.py] }.",
      path,
    );
  if (!spec.module && spec.export !== undefined)
    throw new InputError("Only a module has exports. To pick a result, use output.", [
      ...path,
      "export",
    ]);
  if (spec.function && spec.timeout !== undefined)
    throw new InputError("A function cannot be timed out. Remove this, or put it in a module.", [
      ...path,
      "timeout",
    ]);
  return (
    spec.function ??
    JSON.stringify(spec.command ?? { module: spec.module, export: spec.export ?? "default" })
  );
}

function greatest(uses: readonly Use[], key: "seconds" | "timeout"): number | undefined {
  const given = uses.flatMap(({ spec }) => spec[key] ?? []);
  return given.length > 0 ? Math.max(...given) : undefined;
}

/** A boolean is one number as a margin and another as a value, so no result may be both. */
function marginsOf(uses: readonly Use[]): string[] {
  const margins = new Set(uses.filter(({ isEvent }) => isEvent).map(({ output }) => output));
  const both = uses.find(({ isEvent, output }) => !isEvent && margins.has(output));
  if (!both) return [...margins];
  throw new InputError(
    `The result "${both.output}" is also taken as an event. Write that event as a formula, such as ${both.path.at(-1)} < 0.`,
    both.path,
  );
}

/** Opens the code that `uses` share. Unless code is allowed, this refuses. */
export function openProgram(uses: readonly Use[], inputs: Simulator["inputs"]): Program {
  const [{ spec, path }] = uses;
  const { output: _first, ...code } = spec;
  const outputs = [...new Set(uses.map(({ output }) => output))];
  const seconds = greatest(uses, "seconds") ?? DEFAULT_SECONDS[code.command ? "command" : "module"];
  const timeout = greatest(uses, "timeout");
  const simulate = within(path, () =>
    openSimulator({ ...code, timeout, seconds, inputs, outputs, margins: marginsOf(uses) }),
  );
  const dimension = inputs.reduce((sum, { size = 1 }) => sum + size, 0);
  const [pointScratch, resultScratch] = [scratchColumns(dimension), scratchColumns(outputs.length)];
  // Formulas that are compiled apart, such as a structure's modes, ask for one batch in turn.
  let last: { points: Points; results: Points } | undefined;
  return {
    outputs,
    cost: 1e9 * seconds,
    run(points) {
      if (last && isSameBatch(last.points, points)) return last.results;
      last = undefined;
      const size = points[0].length;
      const [kept, results] = [pointScratch(size), resultScratch(size)];
      kept.forEach((column, j) => column.set(points[j]));
      if (size > 0) within(path, () => simulate(kept, results));
      last = { points: kept, results };
      return results;
    },
  };
}
