import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { codeFiles, openCheckpoint, type Checkpoint, type PluginModule } from "@is/runner";
import { Refusal } from "@is/study/refusal";
import type { RunFacts } from "../run-facts.js";
import { checkDestination } from "./destination.js";

const FLAG = "--checkpoint";

/** Checks the checkpoint's path and opens it, before any work is done. */
export async function prepareCheckpoint(
  path: string,
  { file, problem, data, inputs, requests, flags }: RunFacts,
  plugins: readonly PluginModule[],
): Promise<Checkpoint> {
  const refuse = (message: string): Refusal => new Refusal(message, { field: FLAG });
  if (path === "" || path === "-") throw refuse("Give the name of a file.");
  if ((flags.repeat ?? 1) > 1) throw refuse("A checkpoint holds one run. Drop --repeat.");
  if ("analyse" in problem)
    throw refuse(`${problem.name} only reads data, so it has no run to save. Drop ${FLAG}.`);
  if (requests.some((request) => resolve(request.path) === resolve(path)))
    throw refuse(`${path} is named twice. Give the checkpoint a file of its own.`);
  const pluginFiles = plugins
    .filter(({ name, source }) => source !== undefined && problem.name.startsWith(`${name}/`))
    .map(({ url }) => fileURLToPath(url));
  const code = [
    ...codeFiles(file.fields, file.folder).map((name) => resolve(file.folder, name)),
    ...pluginFiles,
  ];
  const { target } = await checkDestination(path, FLAG, [...inputs, ...code]);
  return openCheckpoint(target, {
    fields: { problem: file.problem, ...file.fields },
    files: [...data, ...code],
  });
}
