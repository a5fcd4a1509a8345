import { spawnSync } from "node:child_process";
import { createRegistry, suggest, type Case } from "@is/core";
import { loadPlugins } from "@is/runner";
import { measure, type Measurement } from "../benchmarking/measure.js";
import { formatTable, readEarlier } from "../benchmarking/table.js";
import { EXIT } from "../exit.js";
import { pluginsFor, type PluginFlags } from "../plugins.js";
import { oneLine } from "../printing/text.js";
import { Refusal } from "../refusal.js";

export interface BenchFlags extends PluginFlags {
  readonly seed?: string;
  readonly json?: boolean;
  readonly compare?: string;
  /** Set on the process that measures one case. */
  readonly only?: string;
}

/** Measures a case in a process of its own, so that no other case's memory or warm-up counts. */
function measureApart(
  name: string,
  { plugin = [], allowCode, seed = "1" }: BenchFlags,
): Measurement | null {
  const flags = [
    ...plugin.map((source) => `--plugin=${source}`),
    ...(allowCode ? ["--allow-code"] : []),
  ];
  const args = [
    process.argv[1],
    "bench",
    name.split("/")[0],
    `--only=${name}`,
    `--seed=${seed}`,
    ...flags,
  ];
  const done = spawnSync(process.execPath, args, { encoding: "utf8" });
  // A plugin may print lines of its own first.
  if (done.status === 0)
    return JSON.parse(done.stdout.trimEnd().split("\n").at(-1) ?? "") as Measurement;
  process.stderr.write(`The case ${oneLine(name)} failed.\n${done.stderr}`);
  return null;
}

/** Runs the cases that the plugins declare, and returns the exit code. */
export async function bench(wanted: readonly string[], flags: BenchFlags): Promise<number> {
  const earlier = flags.compare === undefined ? undefined : readEarlier(flags.compare);
  const modules = await pluginsFor(flags);
  const names = modules.map(({ name }) => name);
  const unknown = wanted.find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new Refusal(`There is no plugin "${unknown}". ${suggest(unknown, names)}`, {
      field: "bench",
    });
  const chosen = modules.filter(({ name }) => wanted.length === 0 || wanted.includes(name));
  const registry = createRegistry(await loadPlugins(chosen));
  const cases = new Map<string, Case>(
    registry.plugins.flatMap((plugin) =>
      (plugin.cases?.() ?? []).map((known) => [`${plugin.name}/${known.name}`, known] as const),
    ),
  );

  const { only, seed = "1" } = flags;
  const alone = only === undefined ? undefined : cases.get(only);
  if (only !== undefined && alone) {
    process.stdout.write(`${JSON.stringify(measure(registry, only, alone, seed))}\n`);
    return EXIT.done;
  }
  const rows = [...cases.keys()].flatMap((name) => measureApart(name, flags) ?? []);
  const compared = rows.map((row) => ({
    ...row,
    earlierSeconds: earlier && (earlier.get(row.name) ?? null),
  }));
  const text = flags.json
    ? oneLine(JSON.stringify({ format: 1, seed, cases: compared }))
    : formatTable(rows, earlier);
  process.stdout.write(`${text}\n`);
  return rows.length === cases.size ? EXIT.done : EXIT.failure;
}
