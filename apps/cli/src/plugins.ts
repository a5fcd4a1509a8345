import { existsSync } from "node:fs";
import type { PluginModule } from "@is/runner";
import names from "./plugins.json" with { type: "json" };

/**
 * The built-in plugins. The build bundles `@is/NAME` for each name in plugins.json, and a run
 * imports only the one that its file names.
 */
const BUILT_IN: readonly PluginModule[] = names.map((name) => ({
  name,
  url: new URL(`plugins/${name}.js`, import.meta.url).href,
}));

const CONFIG = "is.config.json";

export interface PluginFlags {
  readonly plugin?: readonly string[];
  readonly allowCode?: boolean;
}

/** The built-in plugins, those of `--plugin` and, if code is allowed, those of is.config.json. */
export async function pluginsFor(flags: PluginFlags): Promise<readonly PluginModule[]> {
  const { plugin: sources = [], allowCode } = flags;
  const hasConfig = existsSync(CONFIG);
  if (hasConfig && !allowCode)
    process.stderr.write(
      `note: ${CONFIG} was ignored, as plugins are code. If you trust it, add --allow-code.\n`,
    );
  const config = hasConfig && allowCode ? CONFIG : undefined;
  if (sources.length === 0 && config === undefined) return BUILT_IN;
  return (await import("./plugin-choice.js")).addPlugins(BUILT_IN, sources, config);
}
