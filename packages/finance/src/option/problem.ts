import {
  InputError,
  parseInput,
  solve,
  type Problem,
  type Result,
  type RunOptions,
} from "@is/core";
import * as z from "zod";
import {
  pathDefaultSamples,
  pathFields,
  pathPayoffs,
  pathSampler,
  planPath,
  summarisePath,
  type PathPlan,
} from "./path/index.js";
import { optionTemplate } from "./template.js";
import { greekNames } from "./terminal/greeks.js";
import { methods, partitionSchema, terminalPayoffs, type TerminalInput } from "./terminal/input.js";
import {
  planTerminal,
  summariseTerminal,
  terminalSampler,
  type TerminalPlan,
} from "./terminal/steps.js";

export interface OptionInput extends Omit<TerminalInput, "payoff"> {
  readonly payoff: TerminalInput["payoff"] | (typeof pathPayoffs)[number];
  /** For a path payoff, the number of evenly spaced dates. */
  readonly fixings?: number | undefined;
  readonly barrier?: number | undefined;
}

type OptionPlan = { readonly terminal: TerminalPlan } | { readonly path: PathPlan };

const TERMINAL_SAMPLES = 100_000;
const positive = z.number().positive();

function isTerminal(input: OptionInput): input is OptionInput & TerminalInput {
  return terminalPayoffs.some((name) => name === input.payoff);
}

function refuseUnused(input: OptionInput, fields: readonly (keyof OptionInput)[]): void {
  const unused = fields.find((field) => input[field] !== undefined);
  if (unused)
    throw new InputError(
      `The payoff ${input.payoff} takes no ${unused}. Remove it, or choose another payoff.`,
      [unused],
    );
}

export const optionProblem: Problem<OptionInput, OptionPlan> = {
  name: "finance/option",
  description: "The price and Greeks of an option, each with its error bar",
  template: optionTemplate,
  schema: z.strictObject({
    payoff: z.enum([...terminalPayoffs, ...pathPayoffs]),
    spot: positive,
    strike: positive.optional(),
    rate: z.number(),
    dividend: z.number().optional(),
    volatility: positive,
    maturity: positive,
    formula: z.string().optional(),
    greeks: z.union([z.literal("all"), z.array(z.enum(greekNames))]).optional(),
    method: z.enum(methods).optional(),
    partition: partitionSchema.optional(),
    ...pathFields,
  }),
  defaultSamples: (input) => (isTerminal(input) ? TERMINAL_SAMPLES : pathDefaultSamples(input)),
  plan(input, context) {
    if (isTerminal(input)) {
      refuseUnused(input, ["fixings", "barrier"]);
      const { plan, evaluations } = planTerminal(input, context);
      return { plan: { terminal: plan }, evaluations };
    }
    refuseUnused(input, ["formula", "partition"]);
    const { plan, evaluations } = planPath(input, context);
    return { plan: { path: plan }, evaluations };
  },
  sampler: (plan) => ("path" in plan ? pathSampler(plan.path) : terminalSampler(plan.terminal)),
  summarise: (plan, tally) =>
    "path" in plan ? summarisePath(plan.path, tally) : summariseTerminal(plan.terminal, tally),
};

/** Estimates an option's `price`, and each Greek asked for under its name, from one set of draws. */
export function option({
  samples,
  relativeError,
  seed,
  keepDraws,
  ...input
}: OptionInput & RunOptions): Result {
  return solve(optionProblem, parseInput(optionProblem.schema, input), {
    samples,
    relativeError,
    seed,
    keepDraws,
  });
}
