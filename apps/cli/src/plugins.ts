import type { PluginModule } from "@is/runner";
import names from "./plugins.json" with { type: "json" };

/**
 * The built-in plugins. The build bundles `@is/NAME` for each name in plugins.json, and a run
 * imports only the one that its file names.
 */
export const PLUGINS: readonly PluginModule[] = names.map((name) => ({
  name,
  url: new URL(`plugins/${name}.js`, import.meta.url).href,
}));
