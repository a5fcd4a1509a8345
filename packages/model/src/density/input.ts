import { formulaSchema, mappingSchema, type FormulaOrCode } from "@is/variables";
import * as z from "zod";
import type { Estimation } from "../estimation/estimation.js";
import type { PartitionOptions } from "../methods/partition/settings.js";

/** An end of a variable's range. An infinite one may be written `"inf"`, `"-inf"` or null. */
type End = number | string | null;

/** A `model/expectation` whose distribution is only a formula. */
export interface DensityInput extends Estimation {
  /** Give this or `logDensity`. */
  readonly density?: string;
  readonly logDensity?: string;
  /** Each variable's name and range. */
  readonly domain: Record<string, readonly [End, End]>;
  /** Whether the density integrates to 1. The default is false. */
  readonly normalized?: boolean;
  readonly define?: Record<string, FormulaOrCode>;
  readonly outputs: Record<string, FormulaOrCode>;
  readonly proposal?: PartitionOptions;
}

const INFINITY = /^[+-]?\.?inf(?:inity)?$/i;

/** Infinite ends become null, which survives JSON. One of the wrong sign is left to be refused. */
const endSchema = (infinite: number) =>
  z
    .preprocess(
      (raw) => {
        const isWord = typeof raw === "string" && INFINITY.test(raw);
        const value = isWord ? (raw.startsWith("-") ? -Infinity : Infinity) : raw;
        return value === infinite ? null : value;
      },
      z.number({ error: `Give a number, or ${infinite < 0 ? "-inf" : "inf"}.` }).nullable(),
    )
    .meta({
      anyOf: undefined,
      type: ["number", "null", "string"],
      pattern: "^[+-]?\\.?[iI][nN][fF]",
    });

export const densityFields = {
  density: formulaSchema.optional(),
  logDensity: formulaSchema.optional(),
  domain: mappingSchema(z.tuple([endSchema(-Infinity), endSchema(Infinity)])).optional(),
  normalized: z.boolean().optional(),
};
