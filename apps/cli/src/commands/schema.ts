import { createRegistry } from "@is/core";
import { loadPlugins, loadProblem } from "@is/runner";
import { schemaOfAll, schemaOfProblem } from "../json-schema.js";
import { pluginsFor, type PluginFlags } from "../plugins.js";

export async function schema(name: string | undefined, flags: PluginFlags): Promise<void> {
  const plugins = await pluginsFor(flags);
  const document =
    name === undefined
      ? schemaOfAll(createRegistry(await loadPlugins(plugins)).problems)
      : schemaOfProblem(await loadProblem(plugins, name));
  process.stdout.write(`${JSON.stringify(document, null, 2)}\n`);
}
