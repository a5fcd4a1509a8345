import { createRegistry } from "@is/core";
import { loadPlugins } from "@is/runner";
import { pluginsFor, type PluginFlags } from "../plugins.js";
import { alignColumns, oneLine } from "../printing/text.js";

export async function list(flags: PluginFlags): Promise<void> {
  const { problems } = createRegistry(await loadPlugins(await pluginsFor(flags)));
  const rows = problems.map(({ name, description }) => [oneLine(name), oneLine(description)]);
  process.stdout.write(`${alignColumns(rows).join("\n")}\n`);
}
