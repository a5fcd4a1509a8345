import { loadProblem } from "@is/runner";
import { PLUGINS } from "../plugins.js";

export async function init(name: string): Promise<void> {
  const { template } = await loadProblem(PLUGINS, name);
  process.stdout.write(`${template.trim()}\n`);
}
