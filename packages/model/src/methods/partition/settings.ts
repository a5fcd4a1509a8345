import * as z from "zod";
import { shareSchema } from "../share.js";

const positive = z.number().positive();
const oneOrEach = <Value>(value: z.ZodType<Value>) => z.union([value, z.array(value)]);

const tailSchema = z.discriminatedUnion("kind", [
  z.strictObject({ kind: z.literal("exponential"), rate: positive }),
  z.strictObject({ kind: z.literal("polynomial"), power: positive }),
  z.strictObject({ kind: z.literal("pareto"), shape: z.number().min(0), scale: positive }),
]);

export const partitionSchema = z.strictObject({
  method: z.literal("partition"),
  width: oneOrEach(positive).optional(),
  cut: oneOrEach(z.number()).optional(),
  tail: oneOrEach(tailSchema).optional(),
  tailProbability: positive.lt(1).optional(),
  head: z.union([positive, z.tuple([positive.nullable(), positive.nullable()])]).optional(),
  scheme: z.enum(["once", "twice"]).optional(),
  importance: z.array(positive).optional(),
  defensive: shareSchema.optional(),
});

export type PartitionOptions = z.output<typeof partitionSchema>;

/** Whether any setting describes the cells, which then divide the variables' own values. */
export const setsGeometry = ({ width, cut, tail, head, scheme }: PartitionOptions): boolean =>
  [width, cut, tail, head, scheme].some((setting) => setting !== undefined);
