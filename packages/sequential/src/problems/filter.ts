import { InputError, libraryCall, scratchColumns, weightDiagnostics, within } from "@is/core";
import type { Problem, RunOptions, Table, TypedResult } from "@is/core";
import { resamplingSchemes, type ResamplingScheme } from "@is/core/summaries";
import { isName } from "@is/formula";
import { tableSchema } from "@is/tables";
import { defineSchema } from "@is/variables";
import * as z from "zod";
import { estimateSequential, type StepEstimates } from "../particles/estimates.js";
import type { SequentialModel } from "../particles/model.js";
import { sequentialSampler } from "../particles/sampler.js";
import { Recursion, recursionFields, type RecursionSpec } from "./recursion.js";
import { stepResults } from "./step-results.js";
import { FILTER_TEMPLATE } from "./templates.js";

interface Settings {
  readonly particles: number;
  readonly resampling: ResamplingScheme;
  readonly resampleBelow: number;
}

interface StateSpace<Formula> extends RecursionSpec<Formula> {
  readonly logLikelihood: string;
  readonly outputs?: Record<string, Formula>;
  /** Adds the estimates after each row, given the data so far. */
  readonly everyStep?: boolean;
}

export interface ParticleFilterInput extends StateSpace<string | number>, Partial<Settings> {
  /** Columns of one length, with a row for each step. */
  readonly data: Table | Readonly<Record<string, ArrayLike<number> | readonly string[]>>;
}

type FilterSpec = StateSpace<string> & Settings;
type FilterInput = FilterSpec & { readonly data: Table };
type Details = { particles: number; rows: number; leastEss: number | null };

interface FilterPlan extends FilterSpec {
  readonly rows: number;
  /** The data's columns as text, since JSON has no infinity. Unused ones are empty. */
  readonly columns: readonly (readonly [name: string, values: readonly string[]])[];
}

function compile(spec: FilterSpec, columns: readonly string[]) {
  const recursion = new Recursion(spec, columns);
  const likelihood = recursion.formulas([{ text: spec.logLikelihood, path: ["logLikelihood"] }]);
  const outputs = [
    ...recursion.names.map((name) => [name, name]),
    ...Object.entries(spec.outputs ?? {}),
  ];
  for (const [name] of outputs.slice(recursion.names.length))
    if (recursion.names.includes(name))
      throw new InputError(`"${name}" is a state, whose mean is given anyway. Rename it.`, [
        "outputs",
        name,
      ]);
  const evaluate = recursion.formulas(
    outputs.map(([name, text]) => ({ text, path: ["outputs", name] })),
  );
  return { recursion, likelihood, evaluate, names: outputs.map(([name]) => `mean@${name}`) };
}

function planOf({ data, ...spec }: FilterInput): FilterPlan {
  const names = data.names.filter((name) => isName(name));
  const { usedGiven } = compile(spec, names).recursion;
  const read = (name: string) => within(["data"], () => Array.from(data.numbers(name), String));
  const columns = names.map((name, k) => [name, usedGiven.has(k + 1) ? read(name) : []] as const);
  return { ...spec, rows: data.rowCount, columns };
}

function modelOf(plan: FilterPlan): SequentialModel {
  const columnNames = plan.columns.map(([name]) => name);
  const { recursion, likelihood, evaluate, names } = compile(plan, columnNames);
  const clock = Array.from({ length: plan.rows }, (_, row) => row + 1);
  const series = [clock, ...plan.columns.map(([, values]) => values.map(Number))];
  const used = [...recursion.usedGiven];
  const scratch = scratchColumns(used.length + 1);
  const givenOf = (size: number) => series.map((_, k) => scratch(size)[used.indexOf(k) + 1]);
  const terms = scratchColumns(1);
  return {
    dimension: recursion.names.length,
    steps: plan.rows,
    normalized: false,
    everyStep: plan.everyStep,
    outputs: names.map((name) => ({ name })),
    cost: recursion.cost + 15,
    advance(rng, row, state, logIncrements) {
      const size = logIncrements.length;
      const given = givenOf(size);
      for (const k of used) given[k].fill(series[k][row]);
      if (row === 0) recursion.start(rng, state);
      recursion.advance(rng, state, given, logIncrements);
      const [term] = terms(size);
      likelihood(state, given, [term]);
      for (let i = 0; i < size; i++) logIncrements[i] += term[i];
    },
    evaluate: (state, outputs) => evaluate(state, givenOf(state[0].length), outputs),
  };
}

/** A particle filter. Each evaluation is one independent pass of all particles through the data. */
export const filterProblem: Problem<FilterInput, FilterPlan> = {
  name: "sequential/filter",
  description: "The likelihood and filtered means of a state-space model",
  template: FILTER_TEMPLATE,
  tables: ["data"],
  schema: z.strictObject({
    ...recursionFields,
    data: tableSchema,
    logLikelihood: z.string(),
    outputs: defineSchema.optional(),
    everyStep: z.boolean().optional(),
    particles: z.int().min(1).default(1000),
    resampling: z.enum(resamplingSchemes).default("systematic"),
    resampleBelow: z.number().min(0).max(1).default(0.5),
  }),
  defaultSamples: ({ data, particles }) =>
    Math.min(1000, Math.max(100, Math.round(4e7 / (data.rowCount * particles)))),
  plan: (input) => ({ plan: planOf(input), evaluations: 0 }),
  sampler(plan) {
    const { particles, resampling: scheme, resampleBelow: threshold } = plan;
    return sequentialSampler(modelOf(plan), { particles, scheme, threshold });
  },
  summarise({ particles, resampling, rows, everyStep }, tally) {
    const { steps, leastEss, ...last } = estimateSequential(tally);
    const named = ({ estimates, logNormalizer }: StepEstimates) => ({
      logLikelihood: { ...logNormalizer, scale: 1 },
      ...estimates,
    });
    const byStep = everyStep ? stepResults(steps.map(named)) : undefined;
    return {
      method: `independent filters of ${particles} particles, ${resampling} resampling`,
      ...byStep,
      estimates: { ...named(last), ...byStep?.estimates },
      diagnostics: weightDiagnostics(tally),
      details: { particles, rows, leastEss } satisfies Details,
    };
  },
};

/** Estimates a state-space model's `logLikelihood`, and `mean@NAME` for each state and output. */
export const particleFilter = /* @__PURE__ */ libraryCall<
  ParticleFilterInput & RunOptions,
  TypedResult<"logLikelihood" | `logLikelihood@t=${number}` | `mean@${string}`, Details>
>(filterProblem);
