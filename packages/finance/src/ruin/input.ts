import { distributionSchema, type DistributionSpec } from "@is/variables";
import * as z from "zod";

/** The most steps that a path may be expected to take. */
export const MAX_STEPS = 1_000_000;

export interface RuinInput {
  /** The reserve at the start. Ruin is a reserve of 0 or less after a step. */
  readonly capital: number;
  readonly step: DistributionSpec;
  /** Takes each step from the reserve, as a claim. By default it is added. */
  readonly subtract?: boolean;
  /** Added to the reserve with each step. */
  readonly premium?: number;
  /** The number of steps. Left out, there is no limit. */
  readonly horizon?: number;
  /** An upper barrier: a walk that reaches it stops, and is safe. */
  readonly target?: number;
  /** `self-normalized` is Kristensen's: whole paths are tilted, and the weights divided by their sum. */
  readonly estimator?: "integration" | "self-normalized";
  /** Tilts the step by exp(theta × step), in place of the automatic choice. */
  readonly theta?: number;
}

export const ruinSchema: z.ZodType<RuinInput> = z.strictObject({
  capital: z.number().min(0),
  step: distributionSchema,
  subtract: z.boolean().optional(),
  premium: z.number().optional(),
  horizon: z
    .preprocess(
      (steps) => (steps === Infinity ? undefined : steps),
      z.int().min(1).max(MAX_STEPS).optional(),
    )
    // An editor must accept `.inf`.
    .meta({ type: "number", maximum: undefined }),
  target: z.number().optional(),
  estimator: z.enum(["integration", "self-normalized"]).optional(),
  theta: z.number().optional(),
});

export const ruinTemplate = `# The chance that a reserve falls to 0 or below within a horizon.
problem: finance/ruin
capital: 60 # the reserve at the start
premium: 1.25 # added with each step
step: { dist: exponential, rate: 1 } # one period's claims
subtract: true # take the step from the reserve; by default it is added
horizon: 200 # steps; leave it out for no limit
# target: 100 # stop, safe, on reaching this reserve
`;
