import { tableSchema, type Table } from "@is/tables";
import { formulaSchema } from "@is/variables";
import * as z from "zod";
import { estimationFields, type Estimation } from "../estimation/estimation.js";

export interface WeightedSampleInput extends Estimation {
  /** Columns of one length, with a row for each draw. */
  readonly data: Table | Readonly<Record<string, ArrayLike<number> | readonly string[]>>;
  /** The column of log weights. Give this, or `weight`, or `logTarget` and `logProposal`. */
  readonly logWeight?: string;
  readonly weight?: string;
  readonly logTarget?: string;
  readonly logProposal?: string;
  /** The columns whose means are wanted. */
  readonly outputs: string | readonly string[];
  /**
   * True if the weights have an expectation of 1. `"partial"` if they would, but that the proposal
   * skips a region where every output is 0. The default is false: known only up to a constant.
   */
  readonly normalized?: boolean | "partial";
  /** A bound that no weight could have passed. */
  readonly maxWeight?: number;
  /** The column that names each draw's stratum, or false for none. */
  readonly stratum?: string | false;
  /** The column that names each draw's block, or false for none. */
  readonly block?: string | false;
}

/** The input once its table has been read. */
export interface Sample extends WeightedSampleInput {
  readonly data: Table;
}

/** A column's name. YAML reads one such as 2024 as a number. */
const column = formulaSchema;
const labels = z.union([column, z.literal(false)]).optional();

export const schema: z.ZodType<Sample> = z.strictObject({
  data: tableSchema,
  logWeight: column.optional(),
  weight: column.optional(),
  logTarget: column.optional(),
  logProposal: column.optional(),
  outputs: z.union([z.array(column).min(1), column]),
  normalized: z.union([z.boolean(), z.literal("partial")]).optional(),
  maxWeight: z.number().positive().optional(),
  stratum: labels,
  block: labels,
  ...estimationFields,
});
