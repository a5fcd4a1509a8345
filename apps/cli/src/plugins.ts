import type { PluginModule } from "@is/runner";

/** The built-in plugins. A run imports only the one that its file names. */
export const PLUGINS: readonly PluginModule[] = [
  { name: "model", url: import.meta.resolve("@is/model") },
];
