import type * as z from "zod";
import { derivatives, type DerivativeInput } from "../targets/derivatives.js";
import { efficiency, type EfficiencyInput } from "../targets/efficiency.js";
import type { ScenarioInput } from "../targets/list.js";
import { scenarios } from "../targets/scenarios.js";
import type { Extension } from "./extension.js";

/** Each wraps the sampler of those before it. */
const extensions: readonly Extension<ExtensionInput>[] = [derivatives, scenarios, efficiency];

/** The fields that the extensions add to a problem file. */
export interface ExtensionInput extends ScenarioInput, DerivativeInput, EfficiencyInput {}

export const extensionFields: z.ZodRawShape = Object.fromEntries(
  extensions.flatMap(({ fields }) => Object.entries(fields)),
);

/** The extensions that an input asks for, in order. */
export function extensionsOf(input: ExtensionInput): Extension<ExtensionInput>[] {
  const given = Object.entries(input).filter(([, value]) => value !== undefined);
  return extensions.filter(({ fields }) => given.some(([key]) => Object.hasOwn(fields, key)));
}
