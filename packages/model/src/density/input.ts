import {
  formulaSchema,
  mappingSchema,
  rangeSchema,
  type FormulaOrCode,
  type RangeSpec,
} from "@is/variables";
import * as z from "zod";
import type { Estimation } from "../estimation/estimation.js";
import type { PartitionOptions } from "../methods/partition/settings.js";

/** A `model/expectation` whose distribution is only a formula. */
export interface DensityInput extends Estimation {
  /** Give this or `logDensity`. */
  readonly density?: string;
  readonly logDensity?: string;
  /** Each variable's name and range. */
  readonly domain: Record<string, RangeSpec>;
  /** Whether the density integrates to 1. The default is false. */
  readonly normalized?: boolean;
  readonly define?: Record<string, FormulaOrCode>;
  readonly outputs: Record<string, FormulaOrCode>;
  readonly proposal?: PartitionOptions;
}

export const densityFields = {
  density: formulaSchema.optional(),
  logDensity: formulaSchema.optional(),
  domain: mappingSchema(rangeSchema).optional(),
  normalized: z.boolean().optional(),
};
