import type { Simulator } from "@is/core";
import * as z from "zod";
import { formulaSchema } from "../named.js";

/** The user's own code, in place of a formula: a `module` or a `command`. */
export interface CodeSpec extends Omit<Simulator, "inputs" | "outputs" | "margins"> {
  /** Which of several named results. The default is the name of the entry. */
  readonly output?: string;
}

export type FormulaOrCode = string | CodeSpec;

const codeSchema = z.strictObject({
  module: z.string().min(1).optional(),
  export: z.string().min(1).optional(),
  command: z
    .array(formulaSchema, {
      error: "Give a list, such as [python3, model.py]. A command never goes through a shell.",
    })
    .min(1)
    .optional(),
  output: z.string().min(1).optional(),
  timeout: z.number().positive().optional(),
  seconds: z.number().positive().optional(),
});

export const formulaOrCodeSchema: z.ZodType<FormulaOrCode> = z.union([formulaSchema, codeSchema]);
