import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { isAbsolute, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createRegistry } from "@is/core";
import { findPlugins, loadPlugins, type PluginModule } from "@is/runner";
import { Refusal, type Place } from "@is/study/refusal";
import { resolve as resolveImport } from "import-meta-resolve";
import { readText } from "./reading/text.js";

const MOST_CONFIG_BYTES = 2 ** 20;

interface Request {
  readonly source: string;
  readonly place: Place;
}

async function requestsIn(file: string): Promise<Request[]> {
  const text = await readText(file, MOST_CONFIG_BYTES);
  const refuse = (fault: string): Refusal =>
    new Refusal(`${fault} Write it as {"plugins": ["./my-plugin"]}.`, { file });
  let config: unknown;
  try {
    config = JSON.parse(text);
  } catch (error) {
    throw refuse(`This is not JSON (${(error as Error).message}).`);
  }
  if (typeof config !== "object" || config === null || Array.isArray(config))
    throw refuse("This is not a set of named fields.");
  const { plugins = [], ...others } = config as { plugins?: unknown };
  const [stray] = Object.keys(others);
  if (stray !== undefined) throw refuse(`There is no field "${stray}" here.`);
  if (!Array.isArray(plugins) || plugins.some((source) => typeof source !== "string"))
    throw refuse('"plugins" is not a list of paths or package names.');
  return plugins.map((source, index) => ({ source, place: { file, field: `plugins[${index}]` } }));
}

/** A folder's entry is that of its `exports`, or else its `main` or index.js. */
function entryOf(folder: string): string {
  const manifest = join(folder, "package.json");
  const { name, exports } = existsSync(manifest) ? JSON.parse(readFileSync(manifest, "utf8")) : {};
  return name && exports
    ? resolveImport(name, pathToFileURL(manifest).href)
    : pathToFileURL(createRequire(manifest).resolve("./")).href;
}

/** Resolves from the working folder, and not from where the command is installed. */
function locate({ source, place }: Request): string {
  const refuse = (fault: string): Refusal =>
    new Refusal(`The plugin "${source}" cannot be found: ${fault}`, place);
  if (source === "") throw refuse("give a path or the name of an installed package.");
  const path = source.startsWith("file:") ? fileURLToPath(source) : resolve(source);
  const exists = existsSync(path);
  if (!exists && (source.startsWith(".") || isAbsolute(source)))
    throw refuse("there is no such file or folder. Check the path.");
  try {
    const url = !exists
      ? resolveImport(source, pathToFileURL(resolve("package.json")).href)
      : statSync(path).isDirectory()
        ? entryOf(path)
        : pathToFileURL(path);
    return pathToFileURL(realpathSync(fileURLToPath(url))).href;
  } catch (error) {
    const [reason] = (error as Error).message.split("\n");
    throw refuse(
      exists
        ? `the folder has no entry module (${reason}). Name the plugin's file.`
        : `it is neither a path nor a package installed here (${reason}). Check the name.`,
    );
  }
}

/** Adds the user's plugins to the built-in ones. Each is loaded now, so that faults show early. */
export async function addPlugins(
  builtIn: readonly PluginModule[],
  sources: readonly string[],
  configFile: string | undefined,
): Promise<PluginModule[]> {
  const requests = [
    ...(configFile === undefined ? [] : await requestsIn(configFile)),
    ...sources.map((source) => ({ source, place: { field: "--plugin" } })),
  ];
  const modules = [...builtIn];
  for (const request of requests) {
    const url = locate(request);
    if (modules.some((module) => module.url === url)) continue;
    const found = await findPlugins(url, request.source);
    for (const module of found) {
      const rival = modules.find(({ name }) => name === module.name);
      if (rival)
        throw new Refusal(
          `Two plugins are named "${module.name}": ${rival.source ?? "a built-in one"} and ` +
            `${request.source}. Rename or remove one.`,
          request.place,
        );
      modules.push(module);
    }
    createRegistry(await loadPlugins(found));
  }
  return modules;
}
