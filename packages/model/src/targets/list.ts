import { InputError, type Distribution, type NormalTransform } from "@is/core";
import { sumOf } from "@is/math";
import { changedMarginals, changesSchema, mappingSchema, type Changes } from "@is/variables";
import * as z from "zod";
import type { Run } from "../extensions/extension.js";
import { missedProbability } from "../methods/support.js";
import { parameterAt, requireFew } from "./references.js";

type SweepValues = number[] | { from: number; to: number; points?: number };

export interface ScenarioInput {
  /** For each name, the variables that differ. */
  readonly scenarios?: Record<string, Changes>;
  /** For each parameter, such as `load.mean`, the values to answer for. */
  readonly sweep?: Record<string, SweepValues>;
}

const DEFAULT_POINTS = 11;
const range = z.strictObject({
  from: z.number(),
  to: z.number(),
  points: z.int().min(2).max(1000).optional(),
});

export const scenarioFields = {
  scenarios: mappingSchema(changesSchema).optional(),
  sweep: mappingSchema(
    z.union([z.array(z.number()).min(1), range], {
      error:
        "Give a list of numbers, or a range such as { from: 1, to: 2, points: 11 } with 2 to 1000 points.",
    }),
  ).optional(),
};

/** Another distribution of the model's variables. */
export interface Target {
  readonly name: string;
  readonly marginals: readonly Distribution[];
  readonly target: NormalTransform;
  /** The name of the farthest target in the same direction, where the sample is checked. */
  readonly anchor: string;
}

export function valuesOf(values: SweepValues): number[] {
  if (Array.isArray(values)) return [...new Set(values)];
  const { from, to, points = DEFAULT_POINTS } = values;
  // Rounding keeps 0.30000000000000004 out of the names.
  const digits = 13 - Math.ceil(Math.log10(Math.max(Math.abs(from), Math.abs(to)) || 1));
  const tidy = (x: number): number =>
    Number(digits >= 0 && digits <= 100 ? x.toFixed(digits) : x.toPrecision(13));
  return [
    ...new Set(
      Array.from({ length: points }, (_, k) => tidy(from + ((to - from) * k) / (points - 1))),
    ),
  ];
}

function sweptMarginals(run: Run, reference: string, value: number): Distribution[] {
  const path = ["sweep", reference];
  const { variable, parameter } = parameterAt(run, reference, path);
  try {
    return changedMarginals(run, { [variable]: { [parameter]: value } }, []);
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, path) : error;
  }
}

/** The scenarios, and then the points of each sweep. */
export function targetsOf(run: Run<ScenarioInput>): Target[] {
  const scenarios = Object.entries(run.input.scenarios ?? {});
  const sweeps = Object.entries(run.input.sweep ?? {}).map(
    ([key, values]) => [key, valuesOf(values)] as const,
  );
  const count = sweeps.reduce((sum, [, values]) => sum + values.length, scenarios.length);
  requireFew(run, count, run.input.sweep ? "sweep" : "scenarios");
  const listed = scenarios.map(([name, changes]) => ({
    name,
    anchor: name,
    marginals: changedMarginals(run, changes, ["scenarios", name]),
  }));
  const swept = sweeps.flatMap(([reference, values]) => {
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const centre = parameterAt(run, reference, ["sweep", reference]).value ?? (least + most) / 2;
    return values.map((value) => ({
      name: `${reference}=${value}`,
      anchor: `${reference}=${value < centre ? least : most}`,
      marginals: sweptMarginals(run, reference, value),
    }));
  });
  return [...listed, ...swept].map((entry) => ({
    ...entry,
    target: run.model.variables.join(entry.marginals),
  }));
}

/** A bound on the probability, under `wanted`, of points that `drawn` rules out. */
export function uncovered(wanted: readonly Distribution[], drawn: readonly Distribution[]): number {
  return Math.min(1, sumOf(wanted.map((marginal, j) => missedProbability(marginal, drawn[j]))));
}
