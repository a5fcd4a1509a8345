import { InputError, logInto, scratchColumns, type Path, type Points } from "@is/core";
import { compileFormulas } from "@is/formula";
import { buildEvaluator, definitionsWithoutCode, type Evaluator } from "@is/variables";
import { extensionFields } from "../extensions/table.js";
import type { DensityInput } from "./input.js";

export const CONSTANT = "normalizingConstant";

interface Target {
  readonly domain: readonly (readonly [number, number])[];
  /** Where the density is written in the problem file. */
  readonly path: Path;
  readonly evaluator: Evaluator;
  readonly cost: number;
  readonly logDensity: (points: Points, out: Float64Array) => void;
  /** One point of a batch, in the user's names. */
  readonly place: (points: Points, i: number) => string;
}

const OTHER_FIELDS = ["variables", "correlation", ...Object.keys(extensionFields)];

function checkFields(input: DensityInput): void {
  const given = new Map<string, unknown>(Object.entries(input));
  if ((input.density === undefined) === (input.logDensity === undefined))
    throw new InputError(
      "Give exactly one of variables, density and logDensity. domain and normalized go with the last two.",
      [input.density === undefined ? "variables" : "logDensity"],
    );
  const other = OTHER_FIELDS.find((field) => given.get(field) !== undefined);
  if (other)
    throw new InputError(`${other} cannot be used with a density formula. Remove one.`, [other]);
  if (Object.keys(input.domain ?? {}).length === 0)
    throw new InputError(
      "A density needs its variables' ranges, such as domain: { x: [0, inf] }.",
      ["domain"],
    );
  const { method = "partition", defensive }: { method?: string; defensive?: number } =
    input.proposal ?? {};
  if (method !== "partition" && method !== "auto")
    throw new InputError(`The method ${method} needs variables. For a density, use partition.`, [
      "proposal",
      "method",
    ]);
  if (defensive !== undefined)
    throw new InputError("A density formula cannot be drawn from. Remove defensive.", [
      "proposal",
      "defensive",
    ]);
  if (!input.normalized && Object.hasOwn(input.outputs, CONSTANT))
    throw new InputError(`${CONSTANT} names the density's integral. Rename this output.`, [
      "outputs",
      CONSTANT,
    ]);
}

/** The compiled formulas of a problem with a density. */
export function buildTarget(input: DensityInput): Target {
  checkFields(input);
  const names = Object.keys(input.domain);
  const domain = Object.entries(input.domain).map(([name, [from, to]]): [number, number] => {
    const [low, high] = [Number(from ?? -Infinity), Number(to ?? Infinity)];
    if (low < high) return [low, high];
    throw new InputError(`The range is [${low}, ${high}]. Give the lower end first.`, [
      "domain",
      name,
    ]);
  });
  const scope = {
    inputs: names.map((name) => ({ name })),
    define: definitionsWithoutCode(input.define),
  };
  const isLog = input.density === undefined;
  const path = [isLog ? "logDensity" : "density"];
  const formula = compileFormulas([{ text: (input.density ?? input.logDensity)!, path }], scope);
  const evaluator = buildEvaluator(input, scope);
  const scratch = scratchColumns(1);

  const place = (points: Points, i: number): string =>
    names.map((name, j) => `${name} = ${Number(points[j][i].toPrecision(6))}`).join(", ");
  const isOnEdge = (points: Points, i: number): boolean =>
    domain.some(([low, high], j) => !(points[j][i] > low && points[j][i] < high));

  /** The ends of the domain hold no mass, so the formula need not be defined on them. */
  function logDensity(points: Points, out: Float64Array): void {
    const [values] = scratch(out.length);
    formula.evaluate(points, [values]);
    const least = isLog ? -Infinity : 0;
    for (let i = 0; i < values.length; i++) {
      if (values[i] >= least && values[i] < Infinity) continue;
      if (!isOnEdge(points, i)) {
        const remedy =
          values[i] < least
            ? "A density cannot be negative: correct the formula, or narrow the domain."
            : "Narrow the domain or guard the formula; if it overflows, write it as a logDensity.";
        throw new InputError(
          `The formula gives ${values[i]} at ${place(points, i)}. ${remedy}`,
          path,
        );
      }
      values[i] = least;
    }
    if (isLog) out.set(values);
    else logInto(values, out);
  }

  return { domain, path, evaluator, cost: formula.cost + evaluator.cost, logDensity, place };
}
