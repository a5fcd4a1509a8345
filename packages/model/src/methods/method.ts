import type { PlanContext, Planned, Sampler, SecondOpinion } from "@is/core";
import type * as z from "zod";
import type { Model } from "@is/variables";
import type { Doubt } from "./doubts.js";

/** What a method tells the summary. Plain data. */
export interface Findings {
  /** The result's `method`, in a few words. */
  readonly description: string;
  /** One for each output, in order. */
  readonly secondOpinions?: readonly (SecondOpinion | null)[];
  readonly doubts?: readonly Doubt[];
  /** Set when a weight holds only for its own output, and not for the point as a whole. */
  readonly conditionalWeights?: boolean;
  /** Added to the result's `details`. */
  readonly details?: Readonly<Record<string, unknown>>;
}

/** A way to choose the proposal. To add one, write a file like `plain.ts` and list it in `table.ts`. */
export interface Method<Options = unknown, Plan = unknown> {
  /** The file's `proposal` field: a strict object whose `method` is a literal. */
  readonly schema: z.ZodType<Options> & z.core.$ZodTypeDiscriminable;
  /** Does the pilot work, in which the model may give NaN. The plan must survive JSON. */
  plan(model: Model, options: Options, context: PlanContext): Planned<Plan> & Findings;
  /** A sampler of the model's outputs, in order. It passes NaN on, for the caller to judge. */
  sampler(model: Model, plan: Plan): Sampler;
}
