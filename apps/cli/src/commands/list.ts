import { createRegistry } from "@is/core";
import { loadPlugins } from "@is/runner";
import { PLUGINS } from "../plugins.js";
import { alignColumns, oneLine } from "../printing/text.js";

export async function list(): Promise<void> {
  const { problems } = createRegistry(await loadPlugins(PLUGINS));
  const rows = problems.map(({ name, description }) => [oneLine(name), oneLine(description)]);
  process.stdout.write(`${alignColumns(rows).join("\n")}\n`);
}
