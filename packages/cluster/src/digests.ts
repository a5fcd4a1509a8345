// A worker runs its own copy of a plugin and of a problem's code. A stale one gives a wrong answer.
import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { basename, dirname, isAbsolute, posix, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { codeFiles, type PluginModule } from "@is/runner";
import type { Digests, RunNews } from "./protocol.js";

/** The code that a worker has. */
export interface WorkerCode {
  readonly plugins: readonly PluginModule[];
  /** Of each plugin that is not built in. */
  readonly pluginDigests: readonly (string | undefined)[];
  readonly codeFolder?: string;
}

const SCRIPT = /\.[cm]?[jt]s$/;
const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*["'](\.\.?\/[^"'\n]+)["']/g;
/** What `require` tries after a name. */
const ENDINGS = ["", ".js", ".json", "/index.js"];

/** Undefined unless the path is a file that can be read. */
async function digestOf(path: string): Promise<string | undefined> {
  try {
    if (!(await stat(path)).isFile()) return undefined;
    const hash = createHash("sha256");
    for await (const piece of createReadStream(path)) hash.update(piece);
    return hash.digest("hex");
  } catch {
    return undefined;
  }
}

/** The digests of some files, and of all that the scripts among them import by a relative path. */
async function withImports(names: readonly string[], folder: string): Promise<Digests> {
  const digests = new Map<string, string>();
  const queue = new Set(names);
  for (const name of queue) {
    const digest = await digestOf(resolve(folder, name));
    if (digest === undefined) continue;
    digests.set(name, digest);
    const text = SCRIPT.test(name) ? await readFile(resolve(folder, name), "utf8") : "";
    for (const [, target] of text.matchAll(RELATIVE_IMPORT))
      for (const ending of ENDINGS) queue.add(posix.join(posix.dirname(name), target + ending));
  }
  return Object.fromEntries(digests);
}

/** An installed program, such as /usr/bin/python3, may rightly differ between machines. */
function installedPrograms(value: unknown): unknown[] {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return [];
  const { command } = value as { command?: unknown };
  const program: unknown = Array.isArray(command) && command[0];
  const own = typeof program === "string" && isAbsolute(program) ? [program] : [];
  return [...own, ...Object.values(value).flatMap(installedPrograms)];
}

/** The digests of the code that a plan names. */
export function codeDigests(plan: unknown, folder: string): Promise<Digests> {
  const named = codeFiles(plan, folder);
  const installed = named.length > 0 ? installedPrograms(plan) : [];
  return withImports(
    named.filter((name) => !installed.includes(name)),
    folder,
  );
}

/** The digest of a plugin that is not built in. The build's own digest covers the others. */
export async function pluginDigest({ url, source }: PluginModule): Promise<string | undefined> {
  if (source === undefined || !url.startsWith("file:")) return undefined;
  const path = fileURLToPath(url);
  const digests = Object.values(await withImports([basename(path)], dirname(path)));
  return createHash("sha256").update(digests.join()).digest("hex");
}

/** How a worker's code differs from a run's, as a clause about the worker. Undefined if it does not. */
export async function mismatchOf(
  { problem, plugin, code }: Pick<RunNews, "problem" | "plugin" | "code">,
  { plugins, pluginDigests, codeFolder }: WorkerCode,
): Promise<string | undefined> {
  const owner = plugins.findIndex(({ name }) => problem.startsWith(`${name}/`));
  const own = pluginDigests[owner];
  if (plugin && own && plugin !== own)
    return `has another copy of the plugin "${plugins[owner].name}": give it this run's, and restart it`;
  // A worker that may not run code reads no file that a run names.
  if (codeFolder === undefined) return undefined;
  for (const [name, digest] of Object.entries(code ?? {})) {
    const found = await digestOf(resolve(codeFolder, name));
    if (found !== digest)
      return `has ${found ? "another" : "no"} copy of ${name}: copy this run's to ${resolve(codeFolder, name)} there`;
  }
  return undefined;
}
