import type { Chart, Estimate, Pilot, PlanContext, Planned } from "@is/core";
import type { Sampler, Summary, Tally, Warning } from "@is/core";
import type { Model, ModelSpec } from "@is/variables";
import type * as z from "zod";
import type { Estimation } from "../estimation/estimation.js";
import type { Findings } from "../methods/method.js";
import type { ProposalSpec } from "../methods/table.js";

/** What an extension may know of the run that it adds to. `Fields` are its own. */
export interface Run<Fields = unknown> {
  readonly input: ModelSpec & Estimation & { readonly proposal?: ProposalSpec } & Fields;
  readonly model: Model;
  readonly findings: Findings;
  /** The sampler so far, for this model or one like it. The model's outputs come first, in order. */
  readonly samplerFor: (model: Model) => Sampler;
}

/** Optional fields of a problem file that get more from a run. List a new one in `table.ts`. */
export interface Extension<Fields, Plan = unknown> {
  /** The extension is left out of any run whose file has none of these. */
  readonly fields: z.ZodRawShape;
  /** Checks the fields and does any pilot work. `context.samples` is what is still unspent. */
  plan(run: Run<Fields>, context: PlanContext): Pilot<Planned<Plan>>;
  /** Wraps `run.samplerFor`, keeping its outputs in their places. */
  sampler(run: Run<Fields>, plan: Plan): Sampler;
  /** Makes an output's further estimates, by name. They then inherit the faults of its draws. */
  estimator(run: Run<Fields>, tally: Tally, plan: Plan): (output: Source) => [string, Estimate][];
  charts?(run: Run<Fields>, estimates: Summary["estimates"]): Chart[];
}

/** One of the model's outputs, with what pilot work found amiss. */
interface Source {
  readonly name: string;
  readonly index: number;
  readonly doubts: readonly Warning[];
}
