import type { PlanContext, Planned, Sampler, Summary, Tally } from "@is/core";
import type * as z from "zod";
import type { Findings } from "../methods/method.js";
import type { Model } from "@is/variables";
import type { ModelInput } from "../run.js";

/** What an extension may know of the run that it adds to. */
export interface Run {
  readonly input: ModelInput;
  readonly model: Model;
  readonly findings: Findings;
  /** The sampler so far, for this model or one like it. The model's outputs come first, in order. */
  readonly samplerFor: (model: Model) => Sampler;
}

/** Optional fields of a problem file that get more from a run. List a new one in `table.ts`. */
export interface Extension<Plan = unknown> {
  /** The extension is left out of any run whose file has none of these. */
  readonly fields: z.ZodRawShape;
  /** Checks the fields and does any pilot work. `context.samples` is what is still unspent. */
  plan(run: Run, context: PlanContext): Planned<Plan>;
  /** Wraps `run.samplerFor`, keeping its outputs in their places. */
  sampler(run: Run, plan: Plan): Sampler;
  /** Adds to the summary so far, or amends it. */
  summarise(run: Run, plan: Plan, tally: Tally, summary: Summary): Summary;
}
