import { InputError } from "@is/core";
import { boundsOf, buildEvaluator, compileDensity, definitionsWithoutCode } from "@is/variables";
import type { DensityFormula, Evaluator } from "@is/variables";
import { extensionFields } from "../extensions/table.js";
import type { DensityInput } from "./input.js";

export const CONSTANT = "normalizingConstant";

interface Target extends DensityFormula {
  readonly domain: readonly (readonly [number, number])[];
  readonly evaluator: Evaluator;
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
  const domain = Object.entries(input.domain).map(([name, range]) =>
    boundsOf(range, ["domain", name]),
  );
  const scope = {
    inputs: Object.keys(input.domain).map((name) => ({ name })),
    define: definitionsWithoutCode(input.define),
  };
  const density = compileDensity(input, scope, domain);
  const evaluator = buildEvaluator(input, scope);
  return { ...density, domain, evaluator, cost: density.cost + evaluator.cost };
}
