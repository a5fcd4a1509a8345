import * as z from "zod";

const MAX_COEFFICIENTS = 10_000;
const MAX_SCALE = 10_000;

export type NoiseWeights = "conditional" | "plain";

export interface NoiseInput {
  /** The output is Σ coefficient × Z, over independent standard normal voltages Z. */
  readonly coefficients: readonly number[];
  /** An error is an output beyond ±threshold. */
  readonly threshold: number;
  /** `conditional`, the default, weighs the output alone; `plain` weighs every voltage. */
  readonly weights?: NoiseWeights;
  /** The voltages' standard deviation in sampling. The default gives the least variance. */
  readonly scale?: number;
}

export const noiseSchema: z.ZodType<NoiseInput> = z.strictObject({
  coefficients: z.array(z.number()).min(1).max(MAX_COEFFICIENTS),
  threshold: z.number().positive(),
  weights: z.enum(["conditional", "plain"]).optional(),
  scale: z
    .preprocess(
      (scale) => (scale === "auto" ? undefined : scale),
      z.number().min(1).max(MAX_SCALE).optional(),
    )
    .meta({ type: ["number", "string"], pattern: "^auto$" }),
});

export const noiseTemplate = `# The chance that Gaussian noise drives a linear system past a threshold.
problem: reliability/noise
coefficients: [1, 1, 1, 1, 1, 1, 1, 1, 1, 1] # each multiplies its own standard normal voltage
threshold: 12.303132 # an error is a sum beyond this, on either side
weights: conditional # or plain, the likelihood ratio of all the voltages
scale: auto # or the voltages' standard deviation in sampling; 1 is plain simulation
`;
