import { cellFields } from "@is/variables";
import * as z from "zod";
import { shareSchema } from "../share.js";

const positive = z.number().positive();

export const partitionSchema = z.strictObject({
  method: z.literal("partition"),
  ...cellFields,
  head: z.union([positive, z.tuple([positive.nullable(), positive.nullable()])]).optional(),
  scheme: z.enum(["once", "twice"]).optional(),
  importance: z.array(positive).optional(),
  defensive: shareSchema.optional(),
});

export type PartitionOptions = z.output<typeof partitionSchema>;

/** Whether any setting describes the cells, which then divide the variables' own values. */
export const setsGeometry = ({ width, cut, tail, head, scheme }: PartitionOptions): boolean =>
  [width, cut, tail, head, scheme].some((setting) => setting !== undefined);
