import { fork } from "node:child_process";
import { once } from "node:events";
import { suggest } from "@is/core";
import { loadPlugins, type PluginModule } from "@is/runner";
import { Refusal } from "@is/study/refusal";
import type { CaseOrder, CaseReply } from "../benchmarking/case-process.js";
import { FORMAT, readEarlier } from "../benchmarking/earlier.js";
import { formatTable, type Row } from "../benchmarking/table.js";
import { EXIT } from "../exit.js";
import { pluginsFor, type PluginFlags } from "../plugins.js";
import { printNotice, showStatus } from "../printing/notice.js";
import { oneLine } from "../printing/text.js";
import { VERSION } from "../version.js";

export interface BenchFlags extends PluginFlags {
  readonly seed?: string;
  readonly json?: boolean;
  readonly compare?: string;
}

/** Made by scripts/bundle.mjs, beside the bundle that holds this module. */
const CASE_PROCESS = new URL("bench-case.js", import.meta.url);

/** Measures a case in a process of its own, so that no other case's memory or warm-up counts. */
async function measureApart(order: CaseOrder): Promise<CaseReply> {
  // What a plugin prints goes to standard error.
  const child = fork(CASE_PROCESS, [JSON.stringify(order)], { stdio: ["ignore", 2, 2, "ipc"] });
  let reply: CaseReply | undefined;
  child.on("message", (message) => (reply = message as CaseReply));
  const [code, signal] = await once(child, "close");
  return reply ?? { failure: `Its process ended with ${signal ?? `code ${code}`}.` };
}

function choose(modules: readonly PluginModule[], wanted: readonly string[]): PluginModule[] {
  const names = modules.map(({ name }) => name);
  const unknown = wanted.find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new Refusal(`There is no plugin "${unknown}". ${suggest(unknown, names)}`, {});
  return modules.filter(({ name }) => wanted.length === 0 || wanted.includes(name));
}

/** An order for each case, by its full name. */
async function ordersOf(modules: readonly PluginModule[], seed: string) {
  const orders = new Map<string, CaseOrder>();
  for (const plugin of modules) {
    const [loaded] = await loadPlugins([plugin]);
    const cases = loaded.cases?.() ?? [];
    if (cases.length === 0) printNotice(`note: the plugin "${plugin.name}" declares no cases.`);
    for (const [index, known] of cases.entries()) {
      const name = `${plugin.name}/${known?.name}`;
      if (typeof known?.name !== "string" || orders.has(name))
        throw new Refusal(
          `cases[${index}] of the plugin "${plugin.name}" has no name of its own. Give it one.`,
          {},
        );
      orders.set(name, { plugin, index, seed });
    }
  }
  return orders;
}

/** Runs the cases that the plugins declare, and returns the exit code. */
export async function bench(wanted: readonly string[], flags: BenchFlags): Promise<number> {
  const { seed = "1", compare } = flags;
  const earlier = compare === undefined ? undefined : await readEarlier(compare);
  const modules = choose(await pluginsFor(flags), wanted);
  const orders = await ordersOf(modules, seed);
  const gone = [...(earlier?.keys() ?? [])].filter(
    (name) => !orders.has(name) && modules.some((plugin) => name.startsWith(`${plugin.name}/`)),
  );
  if (gone.length > 0) printNotice(`note: only the earlier run has ${gone.join(", ")}.`);

  const cases: Row[] = [];
  const failures: { name: string; message: string }[] = [];
  for (const [name, order] of orders) {
    showStatus(`${cases.length + failures.length + 1} of ${orders.size}: ${name}`);
    const reply = await measureApart(order);
    if ("failure" in reply) {
      failures.push({ name, message: reply.failure });
      printNotice(`error: the case ${name} failed: ${reply.failure}`);
    } else cases.push({ name, ...reply, earlier: earlier && (earlier.get(name) ?? null) });
  }
  showStatus("");
  const text = flags.json
    ? oneLine(JSON.stringify({ format: FORMAT, version: VERSION, seed, cases, failures }))
    : formatTable(cases);
  process.stdout.write(`${text}\n`);
  return failures.length === 0 ? EXIT.done : EXIT.failure;
}
