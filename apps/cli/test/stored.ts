import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";

const RELEASED = join(import.meta.dirname, "fixtures/released");

/** The folders that released/record.mjs has written. Never edit or remake one. */
export const releases = readdirSync(RELEASED).map((release) => ({
  release,
  folder: join(RELEASED, release),
}));

/** A JSON value with each leaf and list replaced by a matcher of its type. */
export function shapeOf(value) {
  if (value === null) return expect.toSatisfy((now) => now !== undefined);
  if (typeof value !== "object" || Array.isArray(value)) return expect.any(value.constructor);
  const fields = Object.entries(value).map(([key, field]) => [key, shapeOf(field)]);
  // Only an `ok` estimate has a gain.
  const gain = expect.toSatisfy((now) => now === null || typeof now === "number");
  return { ...Object.fromEntries(fields), ...("gain" in value && { gain }) };
}
