import { dirname } from "node:path";
import { InputError, parseInput, solveWith } from "@is/core";
import { createRunner, loadProblem, type PluginModule } from "@is/runner";
import { clusterRunner, type RedisFlag } from "../cluster.js";
import { EXIT } from "../exit.js";
import type { TableRequest } from "../flags.js";
import { Interrupt } from "../interrupt.js";
import { pluginsFor, type PluginFlags } from "../plugins.js";
import { ProgressBar } from "../printing/progress.js";
import { formatJson, formatResult } from "../printing/result.js";
import { styleFor } from "../printing/text.js";
import { readProblemFile, type ProblemFile } from "../reading/problem-file.js";
import { tableFiles, withTables } from "../reading/tables.js";
import { Refusal } from "../refusal.js";
import { prepareTables } from "../writing/tables.js";

export interface RunFlags extends PluginFlags {
  readonly samples?: number;
  readonly relError?: number;
  readonly seed?: string;
  readonly threads?: number;
  readonly redis?: RedisFlag;
  readonly wait?: number;
  readonly repeat?: number;
  readonly json?: boolean;
  readonly strict?: boolean;
  readonly report?: string;
  readonly checkpoint?: string;
  readonly draws?: TableRequest;
  readonly write?: readonly TableRequest[];
}

/** The flag behind each option that the libraries may refuse. */
const FLAG_OF_OPTION = new Map<unknown, string>([
  ["samples", "--samples"],
  ["relativeError", "--rel-error"],
  ["seed", "--seed"],
  ["threads", "--threads"],
  ["keepDraws", "--draws"],
  ["checkpoint", "--checkpoint"],
]);

async function solveFile(
  path: string,
  file: ProblemFile,
  plugins: readonly PluginModule[],
  flags: RunFlags,
): Promise<number> {
  const problem = await loadProblem(plugins, file.problem);
  const input = parseInput(problem.schema, await withTables(file, problem.tables));
  const { samples, relError: relativeError, repeat = 1 } = flags;
  const requests = [...(flags.draws ? [flags.draws] : []), ...(flags.write ?? [])];
  const inputs = [path === "-" ? "/dev/stdin" : path, ...tableFiles(file, problem.tables)];
  const checkpoint =
    flags.checkpoint === undefined
      ? undefined
      : await (
          await import("../writing/checkpoint.js")
        ).prepareCheckpoint(flags.checkpoint, { file, problem, plugins, inputs, requests, repeat });
  const writeTables = await prepareTables(requests, inputs, repeat);
  const report =
    flags.report === undefined
      ? undefined
      : await (
          await import("../writing/report.js")
        ).prepareReport(flags.report, { path, file, problem, inputs, requests, flags });
  const code = flags.allowCode ? { folder: dirname(path) } : undefined;
  // Pilot work is done here even for a cluster, so this runner's leave to run code serves both.
  const local = createRunner({ plugins, threads: flags.threads, code });
  const interrupt = new Interrupt();
  const runner =
    flags.redis === undefined ? local : await clusterRunner(flags.redis, flags.wait, interrupt);
  const bar = new ProgressBar(process.stderr, { runs: repeat, relativeError });
  let firstSeed = flags.seed;
  let allOk = true;
  try {
    for (let index = 0; index < repeat && !interrupt.aborted; index++) {
      const result = await solveWith(runner, problem, input, {
        samples,
        relativeError,
        seed: index === 0 ? firstSeed : `${firstSeed}/${index + 1}`,
        keepDraws: requests.some(({ name }) => name === "draws"),
        resume: checkpoint?.resume,
        onState(state) {
          checkpoint?.onState(state);
          report?.onState(state);
        },
        signal: interrupt,
        onProgress(progress) {
          interrupt.listen();
          bar.update(index, progress);
        },
      }).finally(checkpoint?.flush);
      firstSeed ??= result.seed;
      allOk &&= Object.values(result.estimates).every(({ verdict }) => verdict === "ok");
      bar.clear();
      const text = flags.json ? formatJson(result) : formatResult(result, styleFor(process.stdout));
      process.stdout.write(`${index > 0 && !flags.json ? "\n\n" : ""}${text}\n`);
      await writeTables(result).finally(() => report?.write(result));
    }
  } finally {
    bar.clear();
    await Promise.all([...new Set([runner, local])].map((each) => each.close()));
  }
  if (interrupt.aborted) return EXIT.failure;
  return flags.strict && !allOk ? EXIT.notOk : EXIT.done;
}

/** Solves a problem file, prints the results and returns the exit code. */
export async function run(path: string, flags: RunFlags): Promise<number> {
  const file = await readProblemFile(path);
  const plugins = await pluginsFor(flags);
  try {
    return await solveFile(path, file, plugins, flags);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [field] = error.path;
    const flag = Object.hasOwn(file.fields, field) ? undefined : FLAG_OF_OPTION.get(field);
    throw flag ? new Refusal(error.message, { field: flag }) : file.locate(error);
  }
}
