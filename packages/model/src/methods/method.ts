import type { InputOrder } from "@is/adaptive";
import type { Pilot, PlanContext, Planned, Sampler, SecondOpinion } from "@is/core";
import type * as z from "zod";
import type { Model } from "@is/variables";
import type { Doubt } from "./doubts.js";
import type { Proven } from "./logic/proven.js";

/** What the methods add to a result's `details`. */
export type MethodDetails = {
  /** `auto`: the parts of the mixture. */
  readonly components?: number;
  /** `cross-entropy` and `efficient`: the rounds of fitting. */
  readonly rounds?: number;
  /** Those two, and `given` with `defensive: auto`: the share of draws from the target. */
  readonly defensive?: number;
  /** `partition`: the number of cells. */
  readonly cells?: number;
  /** `internal`: each input's parameter. */
  readonly parameters?: readonly number[];
  /** `tilt`: each tilt's share of the draws, and its θ for each input. */
  readonly tilts?: readonly { share: number; theta: Record<string, number> }[];
};

/** What a method tells the summary. Plain data. */
export interface Findings {
  /** The result's `method`, in a few words. */
  readonly description: string;
  /** One for each output, in order. */
  readonly secondOpinions?: readonly (SecondOpinion | null)[];
  readonly doubts?: readonly Doubt[];
  /** Set when a weight holds only for its own output, and not for the point as a whole. */
  readonly conditionalWeights?: boolean;
  /** What a decision diagram proved of the event's probability. */
  readonly proven?: Proven;
  /** Set if that diagram is exact: the order of its inputs. */
  readonly exactOrder?: InputOrder;
  /** Set when each block of draws is a resampled population. */
  readonly isResampled?: boolean;
  readonly details?: MethodDetails;
}

export type Proposed<Plan> = Planned<Plan> & Findings;

/** A way to choose the proposal. To add one, write a file like `plain.ts` and list it in `table.ts`. */
export interface Method<Options = unknown, Plan = unknown> {
  /** The file's `proposal` field: a strict object whose `method` is a literal. */
  readonly schema: z.ZodType<Options> & z.core.$ZodTypeDiscriminable;
  /** Does the pilot work, in which the model may give NaN. The plan must survive JSON. */
  plan(model: Model, options: Options, context: PlanContext): Pilot<Proposed<Plan>>;
  /** A sampler of the model's outputs, in order. It passes NaN on, for the caller to judge. */
  sampler(model: Model, plan: Plan): Sampler;
}
