import { InputError } from "@is/core";
import * as z from "zod";

const METHODS = ["bca", "bc", "percentile", "standard", "corrected-standard", "tilting"] as const;

/** The fields that choose an interval, whatever the statistic. */
export const methodFields = {
  method: z.enum(METHODS).default("bca"),
  level: z
    .number()
    .refine((level) => level > 0 && level < 1, {
      error: ({ input }) => `A level lies between 0 and 1, such as 0.95; got ${String(input)}.`,
    })
    .default(0.95),
  biasConstant: z.enum(["analytic", "simulated"]).optional(),
  tilting: z.enum(["exponential", "maximum-likelihood"]).optional(),
  nullValue: z.number().optional(),
};

export type MethodInput = z.output<z.ZodObject<typeof methodFields>>;

/** About a second's work at most: each resample picks as many rows as there are. */
export function defaultResamples(rows: number): number {
  return Math.max(200, Math.min(20_000, Math.round(1e8 / rows)));
}

export function refuseIdleFields(input: MethodInput): void {
  const users = { biasConstant: ["bca", "bc"], tilting: ["tilting"], nullValue: ["tilting"] };
  for (const field of ["biasConstant", "tilting", "nullValue"] as const)
    if (input[field] !== undefined && !users[field].includes(input.method))
      throw new InputError(
        `This has no effect on method ${input.method}. ` +
          `Remove it, or set the method to ${users[field].join(" or ")}.`,
        [field],
      );
}
