import { gridSteps } from "@is/adaptive";
import { libraryCall, piloted, warned, weightDiagnostics } from "@is/core";
import type { Estimate, Output, Problem, RunOptions, TypedResult, Warning } from "@is/core";
import { largest } from "@is/math";
import { cellFields, defineSchema, formulaSchema, rangeSchema } from "@is/variables";
import * as z from "zod";
import { estimateSequential } from "../particles/estimates.js";
import type { SequentialModel } from "../particles/model.js";
import { sequentialSampler } from "../particles/sampler.js";
import { warning } from "../warnings.js";
import { planGrids, type PartitionInput, type PartitionPlan, type Settings } from "./grids.js";
import { stepResults } from "./step-results.js";
import { compileTargets, LOG_NORMALIZER, type Target, type TargetsSpec } from "./targets.js";
import { PARTITION_TEMPLATE } from "./templates.js";

export interface SequentialPartitionInput extends TargetsSpec<string | number>, Settings {}

type Details = { cells: number[]; pilotEvaluations: number };

/** A grid needs five cells to an axis, and may have two million in all. */
const MOST_STEPS = 9;
/** Standard errors by which the integral of a normalised density may miss 1. */
const SLACK = 4.5;

/** An output's column serves every step, and holds 0 at those that do not ask for it. */
function outputNamed(name: string, targets: readonly Target[]): Output {
  const ends = targets.flatMap(({ names, formulas }) =>
    names.includes(name) ? (formulas.formulas[names.indexOf(name)].range ?? [NaN]) : [0],
  );
  const range = [Math.min(...ends), Math.max(...ends)] as const;
  return range.every(Number.isFinite) ? { name, range } : { name };
}

/** A particle holds the variables, and then its log density so far. */
function modelOf({ input, aims }: PartitionPlan): SequentialModel {
  const targets = compileTargets(input);
  const steps = targets.length;
  const proposal = gridSteps(aims.map(({ grid }) => grid));
  const names = [...new Set(targets.flatMap((target) => target.names))];
  return {
    dimension: steps + 1,
    steps,
    normalized: input.normalized ?? false,
    everyStep: true,
    outputs: names.map((name) => outputNamed(name, targets)),
    cost:
      100 * aims.length +
      largest(targets.map(({ factor, formulas }) => factor.cost + formulas.cost)),
    advance(rng, step, state, logIncrements) {
      if (step === 0) state[steps].fill(0);
      proposal.advance(rng, step, state, logIncrements);
      targets[step].addLogFactor(state.slice(0, steps), [state[steps], logIncrements]);
    },
    evaluate(state, outputs, step) {
      for (const column of outputs) column.fill(0);
      const aim = aims.find((each) => each.step === step);
      if (!aim) return;
      const { factor, formulas, paths, names: own } = targets[step];
      const values = own.map((name) => outputs[names.indexOf(name)]);
      formulas.evaluate(state.slice(0, steps), values);
      factor.settle(state, { values, paths }, { logs: state[steps], negligible: aim.negligible });
    },
  };
}

function falseClaim({ value, stdError }: Estimate, step: number): Warning | null {
  if (value !== null && Math.abs(value) <= SLACK * (stdError ?? Infinity) + 1e-9) return null;
  const message =
    `The density is said to be normalized, but after step ${step + 1} it integrates to about ` +
    `${Math.exp(value ?? -Infinity).toPrecision(4)}. Correct it, or remove normalized.`;
  return warning("not-normalized", "unreliable", message);
}

/** Sequential importance sampling from partitions (Tanadkithirun 5.1 to 5.3). */
export const partitionProblem: Problem<PartitionInput, PartitionPlan> = {
  name: "sequential/partition",
  description: "Means at each step of a density that grows one variable at a time",
  template: PARTITION_TEMPLATE,
  schema: z.strictObject({
    steps: z
      .array(
        z.strictObject({
          variable: z.string(),
          domain: rangeSchema,
          density: formulaSchema.optional(),
          logDensity: formulaSchema.optional(),
          outputs: defineSchema.optional(),
        }),
      )
      .min(1)
      .max(
        MOST_STEPS,
        `A partition can have at most ${MOST_STEPS} steps. For more, use sequential/filter.`,
      ),
    define: defineSchema.optional(),
    normalized: z.boolean().optional(),
    ...cellFields,
  }),
  defaultSamples: ({ steps }) => (steps.length > 2 ? 1_000_000 : 100_000),
  plan: /* @__PURE__ */ piloted(planGrids),
  sampler: (planned) => sequentialSampler(modelOf(planned)),
  summarise({ input, aims, pilotEvaluations }, tally) {
    const { steps } = estimateSequential(tally);
    const claims = input.normalized
      ? aims.map(({ step }) => falseClaim(steps[step].logNormalizer, step))
      : [];
    const wanted = steps.map(({ estimates, logNormalizer }, t) => {
      const aim = aims.find(({ step }) => step === t);
      if (!aim) return {};
      const own = Object.keys(input.steps[t].outputs ?? {}).map(
        (name) => [name, estimates[name]] as const,
      );
      if (!input.normalized || own.length === 0)
        own.push([LOG_NORMALIZER, { ...logNormalizer, scale: 1 }]);
      const doubts = aim.doubts.map((doubt) => ({ ...doubt, severity: "caution" }) as const);
      return Object.fromEntries(
        own.map(([name, each]) => [name, warned(each, ...doubts, claims.find(Boolean))]),
      );
    });
    return {
      method: "sequential importance sampling from partitions",
      ...stepResults(wanted),
      diagnostics: weightDiagnostics(tally),
      details: {
        cells: aims.map(({ grid }) => grid.masses.length),
        pilotEvaluations,
      } satisfies Details,
    };
  },
};

/** Estimates `NAME@t=K` for each output of step K, and `logNormalizer@t=K` unless it is known. */
export const sequentialPartition = /* @__PURE__ */ libraryCall<
  SequentialPartitionInput & RunOptions,
  TypedResult<`${string}@t=${number}`, Details>
>(partitionProblem);
