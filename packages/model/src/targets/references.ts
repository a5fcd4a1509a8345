import { InputError, suggest, type Path } from "@is/core";
import { specOf, type VariableSpec } from "@is/variables";
import type { Run } from "../extensions/extension.js";

/** The most estimates that one field may add. */
const MAX_ESTIMATES = 2000;

export function requireFew({ model }: Run, count: number, field: string): void {
  const total = count * model.evaluator.outputs.length;
  if (total > 0 && total <= MAX_ESTIMATES) return;
  throw new InputError(`This asks for ${total} estimates. Ask for 1 to ${MAX_ESTIMATES}.`, [field]);
}

/** Splits a reference such as `load.mean` or `x[2].sd`. */
export function parameterAt(
  run: Run,
  reference: string,
  path: Path,
): { variable: string; parameter: string; value: number | undefined } {
  const [variable, parameter, ...rest] = reference.split(".");
  if (!parameter || rest.length > 0 || parameter === "size" || parameter === "dist")
    throw new InputError(
      `${JSON.stringify(reference)} is not a parameter. Write VARIABLE.PARAMETER, such as load.mean.`,
      path,
    );
  const value: unknown = new Map(Object.entries(specOf(run, variable, path))).get(parameter);
  return { variable, parameter, value: typeof value === "number" ? value : undefined };
}

export function unknownParameter(spec: VariableSpec, parameter: string, path: Path): InputError {
  const known = Object.entries(spec).flatMap(([key, value]) =>
    typeof value === "number" && key !== "size" ? [key] : [],
  );
  const message = `The variable is given no number called ${JSON.stringify(parameter)}.`;
  return new InputError(`${message} ${suggest(parameter, known)}`, path);
}
