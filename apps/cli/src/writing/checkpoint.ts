import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Analysis, Problem } from "@is/core";
import { openCheckpoint, type Checkpoint, type PluginModule } from "@is/runner";
import type { TableRequest } from "../flags.js";
import type { ProblemFile } from "../reading/problem-file.js";
import { tableFiles } from "../reading/tables.js";
import { Refusal } from "../refusal.js";
import { checkDestination } from "./destination.js";

const FLAG = "--checkpoint";

interface RunFacts {
  readonly file: ProblemFile;
  readonly problem: Problem | Analysis;
  readonly plugins: readonly PluginModule[];
  readonly inputs: readonly string[];
  readonly requests: readonly TableRequest[];
  readonly repeat: number;
}

/** The files that any `module` field names, or any word of a `command` field. */
function codeFiles(value: unknown, folder: string): string[] {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, field]) => {
    const words: unknown[] = key === "module" || key === "command" ? [field].flat() : [];
    const named = words
      .flatMap((word) => (typeof word === "string" ? [resolve(folder, word)] : []))
      .filter((path) => existsSync(path) && statSync(path).isFile());
    return [...named, ...codeFiles(field, folder)];
  });
}

/** Checks the checkpoint's path and opens it, before any work is done. */
export async function prepareCheckpoint(
  path: string,
  { file, problem, plugins, inputs, requests, repeat }: RunFacts,
): Promise<Checkpoint> {
  const refuse = (message: string): Refusal => new Refusal(message, { field: FLAG });
  if (path === "" || path === "-") throw refuse("Give the name of a file.");
  if (repeat > 1) throw refuse("A checkpoint holds one run. Drop --repeat.");
  if ("analyse" in problem)
    throw refuse(`${problem.name} only reads data, so it has no run to save. Drop ${FLAG}.`);
  if (requests.some((request) => resolve(request.path) === resolve(path)))
    throw refuse(`${path} is named twice. Give the checkpoint a file of its own.`);
  const pluginFiles = plugins
    .filter(({ name, source }) => source !== undefined && problem.name.startsWith(`${name}/`))
    .map(({ url }) => fileURLToPath(url));
  const code = [...codeFiles(file.fields, file.folder), ...pluginFiles];
  const { target } = await checkDestination(path, FLAG, [...inputs, ...code]);
  return openCheckpoint(target, {
    fields: { problem: file.problem, ...file.fields },
    files: [...tableFiles(file, problem.tables), ...code],
  });
}
