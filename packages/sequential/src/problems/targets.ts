import { InputError, scratchColumns, type Path, type Points } from "@is/core";
import { compileFormulas, isName, type CompiledFormulas } from "@is/formula";
import { boundsOf, compileDensity, type DensityFormula, type RangeSpec } from "@is/variables";

export const LOG_NORMALIZER = "logNormalizer";

/** One step of a target that grows a variable at a time. */
export interface StepSpec<Formula> {
  readonly variable: string;
  readonly domain: RangeSpec;
  /** The factor by which this step multiplies the density. Give this or `logDensity`. */
  readonly density?: Formula;
  readonly logDensity?: Formula;
  /** Formulas whose means are wanted under this step's target. */
  readonly outputs?: Record<string, Formula>;
}

export interface TargetsSpec<Formula> {
  readonly steps: readonly StepSpec<Formula>[];
  readonly define?: Record<string, Formula>;
}

/** One step's compiled formulas. */
export interface Target {
  readonly factor: DensityFormula;
  /** The outputs, with their names and their places in the problem file. */
  readonly formulas: CompiledFormulas;
  readonly names: readonly string[];
  readonly paths: readonly Path[];
  /** The ranges of the variables up to this step. */
  readonly domain: readonly (readonly [number, number])[];
  /** Adds the log of this step's factor to each of `sums`. */
  addLogFactor(points: Points, sums: Points): void;
}

function checkSteps(steps: readonly StepSpec<string>[]): void {
  steps.forEach(({ variable, density, logDensity, outputs = {} }, t) => {
    if (!isName(variable) || steps.findIndex((step) => step.variable === variable) < t)
      throw new InputError(
        `"${variable}" cannot name this variable. Give a name of its own, such as x${t + 1}.`,
        ["steps", t, "variable"],
      );
    if ((density === undefined) === (logDensity === undefined))
      throw new InputError("Give exactly one of density and logDensity.", ["steps", t]);
    if (Object.hasOwn(outputs, LOG_NORMALIZER))
      throw new InputError(
        `${LOG_NORMALIZER} names the log of the density's integral. Rename this output.`,
        ["steps", t, "outputs", LOG_NORMALIZER],
      );
  });
}

/** The compiled formulas of each step. Each takes a column for every variable, and reads none that is later. */
export function compileTargets({ steps, define }: TargetsSpec<string>): Target[] {
  checkSteps(steps);
  const scope = { inputs: steps.map(({ variable }) => ({ name: variable })), define };
  const domain = steps.map((step, t) => boundsOf(step.domain, ["steps", t, "domain"]));
  const scratch = scratchColumns(1);
  return steps.map((step, t) => {
    function refuseLater(columns: readonly number[], path: Path): void {
      const later = columns.find((column) => column > t);
      if (later === undefined) return;
      throw new InputError(
        `Step ${t + 1} cannot read ${steps[later].variable}, which step ${later + 1} draws. Move the formula there.`,
        path,
      );
    }
    const own = domain.slice(0, t + 1);
    const factor = compileDensity(step, scope, own, ["steps", t]);
    refuseLater(factor.columns, factor.path);
    const sources = Object.entries(step.outputs ?? {}).map(([name, text]) => ({
      text,
      path: ["steps", t, "outputs", name],
    }));
    const formulas = compileFormulas(sources, scope);
    formulas.formulas.forEach(({ columns }, k) => refuseLater(columns, sources[k].path));
    return {
      factor,
      formulas,
      domain: own,
      names: Object.keys(step.outputs ?? {}),
      paths: sources.map(({ path }) => path),
      addLogFactor(points: Points, sums: Points): void {
        const [logs] = scratch(sums[0].length);
        factor.logDensity(points, logs);
        for (const sum of sums) for (let i = 0; i < sum.length; i++) sum[i] += logs[i];
      },
    };
  });
}
