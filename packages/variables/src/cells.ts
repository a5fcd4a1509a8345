import * as z from "zod";

const positive = z.number().positive();
const oneOrEach = <Value>(value: z.ZodType<Value>) => z.union([value, z.array(value)]);

const tailSchema = z.discriminatedUnion("kind", [
  z.strictObject({ kind: z.literal("exponential"), rate: positive }),
  z.strictObject({ kind: z.literal("polynomial"), power: positive }),
  z.strictObject({ kind: z.literal("pareto"), shape: z.number().min(0), scale: positive }),
]);

/** The fields of a problem file that lay the cells of a partition over its variables. */
export const cellFields = {
  width: oneOrEach(positive).optional(),
  cut: oneOrEach(z.number()).optional(),
  tail: oneOrEach(tailSchema).optional(),
  tailProbability: positive.lt(1).optional(),
};
