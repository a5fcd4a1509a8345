import { libraryCall, piloted, type Problem, type RunOptions, type TypedResult } from "@is/core";
import { isTerminal, optionSchema, type OptionInput } from "./input.js";
import { pathDefaultSamples, planPath, type PathPlan } from "./path/plan.js";
import { pathSampler } from "./path/sampler.js";
import { summarisePath, type PathDetails } from "./path/summary.js";
import { optionTemplate } from "./template.js";
import type { Quantity } from "./terminal/greeks.js";
import {
  planTerminal,
  summariseTerminal,
  type TerminalDetails,
  terminalSampler,
  type TerminalPlan,
} from "./terminal/steps.js";

type OptionPlan = { readonly terminal: TerminalPlan } | { readonly path: PathPlan };

const TERMINAL_SAMPLES = 100_000;

export const optionProblem: Problem<OptionInput, OptionPlan> = {
  name: "finance/option",
  description: "The price and Greeks of an option, each with its error bar",
  template: optionTemplate,
  schema: optionSchema,
  defaultSamples: (input) => (isTerminal(input) ? TERMINAL_SAMPLES : pathDefaultSamples(input)),
  plan: /* @__PURE__ */ piloted(function* (input, { samples }) {
    if (!isTerminal(input))
      return { plan: { path: yield* planPath(input, samples) }, evaluations: 0 };
    const { plan, evaluations } = yield* planTerminal(input, samples);
    return { plan: { terminal: plan }, evaluations };
  }),
  sampler: (plan) => ("path" in plan ? pathSampler(plan.path) : terminalSampler(plan.terminal)),
  summarise: (plan, tally) =>
    "path" in plan ? summarisePath(plan.path, tally) : summariseTerminal(plan.terminal, tally),
};

/** Estimates an option's `price`, and each Greek asked for under its name, from one set of draws. */
export const option = /* @__PURE__ */ libraryCall<
  OptionInput & RunOptions,
  TypedResult<Quantity, TerminalDetails & Partial<PathDetails>>
>(optionProblem);
