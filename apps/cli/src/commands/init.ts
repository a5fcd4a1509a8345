import { loadProblem } from "@is/runner";
import { pluginsFor, type PluginFlags } from "../plugins.js";

export async function init(name: string, flags: PluginFlags): Promise<void> {
  const { template } = await loadProblem(await pluginsFor(flags), name);
  process.stdout.write(`${template.trim()}\n`);
}
