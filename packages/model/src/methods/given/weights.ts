import {
  InputError,
  mixLogWeights,
  suggest,
  type LogWeight,
  type Path,
  type WeightedOutput,
} from "@is/core";
import { compileFormulas, type Scope } from "@is/formula";
import { formulaSchema, type Model, type Variables } from "@is/variables";
import * as z from "zod";
import { linearStatistic, normalStatisticWeight } from "./normal-statistic.js";
import type { Part } from "./parts.js";

const conditionalSchema = z.strictObject({
  statistic: z.union([z.string(), z.array(z.string()).min(1)]),
  logWeight: z.union([formulaSchema, z.array(formulaSchema).min(1)]).optional(),
});

export const weightsSchema = z.union([z.enum(["joint", "separate"]), conditionalSchema], {
  error: "Give joint, separate, or { statistic: NAME } with an optional logWeight formula.",
});

const PATH = ["proposal", "weights"];

/** The scope in which the statistics are further inputs, so that a formula's columns show what else it reads. */
function scopeThrough(scope: Scope, names: readonly string[]): Scope {
  const defined = Object.entries(scope.define ?? {});
  const known = defined.map(([name]) => name);
  for (const name of names) {
    if (known.includes(name)) continue;
    const remedy = known.length > 0 ? suggest(name, known) : "";
    const message = `"${name}" is not a name under define. Name the statistic there, and write the outputs in terms of it. ${remedy}`;
    throw new InputError(message.trim(), [...PATH, "statistic"]);
  }
  compileFormulas(
    names.map((text) => ({ text, path: [...PATH, "statistic"] })),
    scope,
  );
  return {
    inputs: [...scope.inputs, ...names.map((name) => ({ name }))],
    define: Object.fromEntries(defined.filter(([name]) => !names.includes(name))),
  };
}

function columnsRead({ evaluator: { formulas, paths } }: Model, scope: Scope): number[][] {
  if (!formulas)
    throw new InputError(
      "These weights are found from formulas, and the model has none. Use joint.",
      PATH,
    );
  const sources = formulas.map((text, k) => ({ text, path: paths[k] }));
  return compileFormulas(sources, scope).formulas.map(({ columns }) => columns);
}

/** The user's formula for each part that differs from the model, mixed by the parts' shares. */
function formulaWeight(
  variables: Variables,
  parts: readonly Part[],
  given: string | string[],
  through: Scope,
): LogWeight {
  const texts = [given].flat();
  const path: Path = [...PATH, "logWeight"];
  const differing = parts.filter(({ proposal }) => proposal !== variables.joint);
  if (texts.length !== differing.length) {
    const message = `There are ${texts.length} formulas, and ${differing.length} parts that replace a variable. Give one for each, in order.`;
    throw new InputError(message, path);
  }
  const weighers = texts.map((text, k): LogWeight => {
    const sources = [{ text, path: Array.isArray(given) ? [...path, k] : path }];
    const [first] = compileFormulas(sources, through).formulas[0].columns;
    if (first < variables.labels.length) {
      const message = `The formula reads ${variables.labels[first]} directly. Write it in terms of the statistic alone.`;
      throw new InputError(message, sources[0].path);
    }
    const { evaluate } = compileFormulas(sources, variables.scope);
    return (points, out) => {
      evaluate(points, [out]);
      if (out.some(Number.isNaN))
        throw new InputError(
          "The formula is NaN at some draws. Make it hold for every value of the statistic.",
          sources[0].path,
        );
    };
  });
  return mixLogWeights(
    parts.map((part) => ({
      share: part.share,
      logWeight: weighers[differing.indexOf(part)] ?? ((_, out) => void out.fill(0)),
    })),
  );
}

/** For each output, its weight given the statistics, or nothing if it is not a function of them. */
function conditionalWeights(
  model: Model,
  parts: readonly Part[],
  { statistic, logWeight }: z.output<typeof conditionalSchema>,
): (LogWeight | undefined)[] {
  const { variables } = model;
  const names = [...new Set([statistic].flat())];
  const through = scopeThrough(variables.scope, names);
  const inputs = variables.labels.length;
  const reads = columnsRead(model, through);
  if (logWeight !== undefined) {
    const weigh = formulaWeight(variables, parts, logWeight, through);
    return reads.map(([first]) => (first >= inputs ? weigh : undefined));
  }
  const path = [...PATH, "statistic"];
  const statistics = names.map((name) => linearStatistic(variables, name, path));
  const known = new Map<string, LogWeight | undefined>();
  return reads.map((columns) => {
    const used = statistics.filter((_, k) => columns.includes(inputs + k));
    const direct = columns.filter((j) => j < inputs);
    const key = columns.join();
    if (used.length > 0 && !known.has(key))
      known.set(key, normalStatisticWeight(variables, parts, { statistics: used, direct, path }));
    return known.get(key);
  });
}

/** The model's outputs, each with the weight that `weights` asks for (Hesterberg 1988, chapter 3). */
export function weightedOutputs(
  model: Model,
  parts: readonly Part[],
  weights: z.output<typeof weightsSchema> = "joint",
): readonly WeightedOutput[] {
  const { outputs } = model.evaluator;
  if (weights === "joint") return outputs;
  const inputs = columnsRead(model, model.variables.scope);
  const conditional = weights === "separate" ? [] : conditionalWeights(model, parts, weights);
  if (weights !== "separate" && !conditional.some(Boolean))
    throw new InputError(
      `No output depends on the inputs only through ${[weights.statistic].flat().join(" and ")}. ` +
        "Write the outputs in terms of the statistic's name, or use weights: separate.",
      [...PATH, "statistic"],
    );
  return outputs.map((output, k) =>
    conditional[k] ? { ...output, logWeight: conditional[k] } : { ...output, inputs: inputs[k] },
  );
}
