import { resamplingSchemes, type ResamplingScheme } from "@is/core/summaries";
import { formulaSchema, mappingSchema } from "@is/variables";
import * as z from "zod";

/** What is wanted of a posterior, beside each parameter's mean and standard deviation. */
export interface Questions {
  /** Formulas of the parameters, each reported as a parameter is. */
  readonly derived?: Readonly<Record<string, string>>;
  /** Conditions on parameters and derived quantities, as `probability@NAME`. They may be rare. */
  readonly probabilities?: Readonly<Record<string, string>>;
  /** Levels between 0 and 1, as `quantile@NAME,LEVEL` for every quantity. */
  readonly quantiles?: readonly number[];
  /**
   * Of the equal-tailed credible intervals, `lower@NAME` and `upper@NAME`. If it is left out, up to
   * 10 quantities get 95% intervals, and more than 10 get none.
   */
  readonly level?: number;
  /** Pairs of quantities, or `true` for every pair of parameters, as `correlation@A,B`. */
  readonly correlations?: boolean | readonly (readonly [string, string])[];
  /** Offers the table `resampled`, of `count` equally weighted draws. */
  readonly resample?: { readonly count: number; readonly scheme?: ResamplingScheme };
}

const MOST_QUANTILES = 100;
const MOST_ROWS = 1_000_000;

const level = z.number().refine((value) => value > 0 && value < 1, {
  error: ({ input }) => `This is ${String(input)}. Give a level between 0 and 1, such as 0.95.`,
});

export const questionFields = {
  derived: mappingSchema(formulaSchema).optional(),
  probabilities: mappingSchema(formulaSchema).optional(),
  quantiles: z.array(level).max(MOST_QUANTILES).optional(),
  level: level.optional(),
  correlations: z
    .union([z.boolean(), z.array(z.tuple([z.string(), z.string()]))], {
      error: "Give true for every pair of parameters, or a list of pairs, such as [[a, b]].",
    })
    .optional(),
  resample: z
    .preprocess(
      (raw) => (typeof raw === "number" ? { count: raw } : raw),
      z.strictObject({
        count: z.int().min(1).max(MOST_ROWS),
        scheme: z.enum(resamplingSchemes).optional(),
      }),
    )
    .optional(),
};
