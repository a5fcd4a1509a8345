import * as z from "zod";

const isMapping = (value: unknown): value is object =>
  typeof value === "object" &&
  value !== null &&
  [Object.prototype, null].includes(Object.getPrototypeOf(value));

function notAMapping({ input }: { input?: unknown }): string {
  const kind = Array.isArray(input) ? "a list" : typeof input === "function" && "a function";
  const found = `This is ${input === undefined ? "missing" : kind || JSON.stringify(input)}.`;
  return `${found} Give one or more entries of the form name: value.`;
}

/**
 * A mapping from the user's names to values. Unlike `z.record`, it keeps a key such as `__proto__`.
 * Read the result with `Object.entries`, as indexing would also find inherited names.
 */
export function mappingSchema<Value>(value: z.ZodType<Value>): z.ZodType<Record<string, Value>> {
  return z
    .preprocess(
      (raw) => (isMapping(raw) ? new Map(Object.entries(raw)) : raw),
      z.map(z.string(), value, { error: notAMapping }),
    )
    .transform((entries) => Object.fromEntries(entries));
}

/** A formula. YAML reads a constant one as a number. */
export const formulaSchema = z
  .preprocess((raw) => (typeof raw === "number" ? String(raw) : raw), z.string())
  .meta({ type: ["string", "number"] });
