import { resolve } from "node:path";
import { InputError } from "@is/core";
import { createRunner, loadProblem, type PluginModule } from "@is/runner";
import { openStudy, Refusal } from "@is/study";
import { clusterRunner } from "../cluster.js";
import { EXIT } from "../exit.js";
import { Interrupt } from "../interrupt.js";
import { pluginsFor } from "../plugins.js";
import { printNotice } from "../printing/notice.js";
import { ProgressBar } from "../printing/progress.js";
import { formatJson, formatResult } from "../printing/result.js";
import { styleFor } from "../printing/text.js";
import { readProblemFile, type LocalFile } from "../reading/problem-file.js";
import type { RunFlags } from "../run-facts.js";
import { prepareTables } from "../writing/tables.js";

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
  file: LocalFile,
  plugins: readonly PluginModule[],
  flags: RunFlags,
): Promise<number> {
  const study = await openStudy(file, {
    plugins: (name) => loadProblem(plugins, name),
    readFile: file.readFile,
  });
  const { problem } = study;
  const { samples, relError: relativeError, seed, repeat = 1 } = flags;
  const requests = [...(flags.draws ? [flags.draws] : []), ...(flags.write ?? [])];
  const data = study.dataFiles.map((name) => resolve(file.folder, name));
  const inputs = [path === "-" ? "/dev/stdin" : path, ...data];
  const facts = { path, file, problem, data, inputs, requests, flags };
  const checkpoint =
    flags.checkpoint === undefined
      ? undefined
      : await (
          await import("../writing/checkpoint.js")
        ).prepareCheckpoint(flags.checkpoint, facts, plugins);
  const writeTables = await prepareTables(requests, inputs, repeat);
  const report =
    flags.report === undefined
      ? undefined
      : await (await import("../writing/report.js")).prepareReport(flags.report, facts);
  const code = flags.allowCode ? { folder: file.folder } : undefined;
  const local = createRunner({ plugins, threads: flags.threads, code });
  const interrupt = new Interrupt();
  const runner =
    flags.redis === undefined
      ? local
      : await clusterRunner(
          flags.redis,
          { wait: flags.wait, codeFolder: file.folder, plugins },
          interrupt,
        );
  const bar = new ProgressBar(process.stderr, { runs: repeat, relativeError });
  let index = 0;
  let allOk = true;
  const results = study.results({
    executor: runner,
    // Pilot work is done here even for a cluster.
    host: local.host ?? undefined,
    samples,
    relativeError,
    seed,
    repeat,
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
  });
  try {
    for await (const result of results) {
      checkpoint?.flush();
      allOk &&= Object.values(result.estimates).every(({ verdict }) => verdict === "ok");
      bar.clear();
      if (result.details.isPilot) {
        printNotice(Object.values(result.estimates)[0].warnings[0].message);
        break;
      }
      const text = flags.json ? formatJson(result) : formatResult(result, styleFor(process.stdout));
      process.stdout.write(`${index > 0 && !flags.json ? "\n\n" : ""}${text}\n`);
      await writeTables(result).finally(() => report?.write(result));
      index++;
    }
  } catch (error) {
    checkpoint?.flush();
    throw error;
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
    const fault = error instanceof Refusal ? error.cause : error;
    if (!(fault instanceof InputError)) throw error;
    const [field] = fault.path;
    const flag = Object.hasOwn(file.fields, field) ? undefined : FLAG_OF_OPTION.get(field);
    throw flag ? new Refusal(fault.message, { field: flag }) : file.locate(fault);
  }
}
