import * as z from "zod";

/** The largest file that is read, in bytes. */
export const MOST_TABLE_BYTES = 256 * 2 ** 20;

/** What settles a file that could be read in two ways. Each is otherwise found from the file. */
export const readOptionsSchema = z.strictObject({
  /** A sheet's name, or its position from 1. */
  sheet: z.union([z.string(), z.int().min(1)]).optional(),
  delimiter: z
    .string()
    .regex(/^(?:[^"#\n\r\ufeff]|tab)$/, 'Give one character, such as ";", or "tab".')
    .optional(),
  decimal: z.enum([".", ","]).optional(),
  encoding: z.string().optional(),
  /** The row of the column names, as an editor numbers it. */
  headerRow: z.int().min(1).optional(),
});

export type ReadOptions = z.infer<typeof readOptionsSchema>;
