import type { OwnFunction, Simulator } from "@is/core";
import * as z from "zod";
import { formulaSchema } from "../named.js";

/** The user's own code, in place of a formula: a `module`, a `command` or a `function`. */
export interface CodeSpec extends Omit<Simulator, "inputs" | "outputs" | "margins"> {
  /** Which of several named results. The default is the name of the entry. */
  readonly output?: string;
}

export type FormulaOrCode = string | CodeSpec;

type OrFunction<Field> = FormulaOrCode extends Field
  ? OwnFunction
  : Record<string, FormulaOrCode> extends Field
    ? Readonly<Record<string, FormulaOrCode | OwnFunction>>
    : never;

/** A problem's fields as a program may write them, with a plain function wherever own code may stand. */
export type WithFunctions<Input> = { [Key in keyof Input]: Input[Key] | OrFunction<Input[Key]> };

const isFunction = (value: unknown): boolean => typeof value === "function";

const fileCodeSchema = z.strictObject({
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

const NOT_A_FUNCTION =
  "Only a program can give a function. In a file, name it with module and export.";

const codeSchema = fileCodeSchema
  .extend({ function: z.custom<OwnFunction>(isFunction, NOT_A_FUNCTION).optional() })
  .meta({
    // `is schema` describes files, so it must not offer a function.
    get properties() {
      return fileCodeSchema.toJSONSchema({ target: "draft-7", io: "input" }).properties;
    },
  });

export const formulaOrCodeSchema: z.ZodType<FormulaOrCode> = z.preprocess(
  (raw) => (isFunction(raw) ? { function: raw } : raw),
  z.union([formulaSchema, codeSchema]),
);
