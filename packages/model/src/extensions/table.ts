import type { z } from "zod";
import type { Extension } from "./extension.js";

/** Each wraps the sampler, and sees the summary, of those before it. */
const extensions: readonly Extension[] = [];

/** The fields that the extensions add to a problem file. */
export interface ExtensionInput {}

export const extensionFields: z.ZodRawShape = Object.fromEntries(
  extensions.flatMap(({ fields }) => Object.entries(fields)),
);

/** The extensions that an input asks for, in order. */
export function extensionsOf(input: ExtensionInput): Extension[] {
  const given = Object.entries(input).filter(([, value]) => value !== undefined);
  return extensions.filter(({ fields }) => given.some(([key]) => Object.hasOwn(fields, key)));
}
