import { createRegistry, InputError, type Analysis, type Plugin, type Problem } from "@is/core";
import { guardPlugin, traceOf } from "./plugin-guard.js";

/** Where to import a plugin from. Functions cannot travel to a thread, but this can. */
export interface PluginModule {
  /** The plugin's name, with which its problems' names begin. */
  readonly name: string;
  /** The absolute URL of a module that exports the plugin, under any name. */
  readonly url: string;
  /** How the user named a plugin that is not built in. Its faults are then reported as its own. */
  readonly source?: string;
}

function isPlugin(value: unknown): value is Plugin {
  const { name, problems } = Object(value) as Partial<Plugin>;
  return typeof name === "string" && Array.isArray(problems);
}

async function pluginsAt(url: string, source: string | undefined): Promise<Plugin[]> {
  const exported: Record<string, unknown> = await import(url).catch((error: unknown) => {
    if (source === undefined) throw error;
    throw new InputError(`The plugin ${source} failed to load: ${traceOf(error)}`);
  });
  // A CommonJS module's exports may be found only under `default`.
  const candidates = [...Object.values(exported), ...Object.values(Object(exported.default))];
  return [...new Set(candidates)].filter(isPlugin);
}

/** Imports a module to learn which plugins it exports. `source` is what errors call it. */
export async function findPlugins(url: string, source: string): Promise<PluginModule[]> {
  const plugins = await pluginsAt(url, source);
  if (plugins.length > 0) return plugins.map(({ name }) => ({ name, url, source }));
  throw new InputError(
    `${source} exports no plugin. Export an object with a \`name\` and a list of \`problems\`.`,
  );
}

async function loadPlugin({ name, url, source }: PluginModule): Promise<Plugin> {
  const plugin = (await pluginsAt(url, source)).find((candidate) => candidate.name === name);
  if (!plugin)
    throw new InputError(
      `${url} exports no plugin named "${name}". Export an object with that name and its problems.`,
    );
  if (source === undefined) return plugin;
  // The version is checked first, as the problems of another one may have another shape.
  createRegistry([{ name, apiVersion: plugin.apiVersion, problems: [] }]);
  return guardPlugin(plugin, source);
}

/** Imports every plugin. */
export function loadPlugins(modules: readonly PluginModule[]): Promise<Plugin[]> {
  return Promise.all(modules.map(loadPlugin));
}

/** Finds a problem by importing its own plugin alone. An unknown name is an input error. */
export async function loadProblem(
  modules: readonly PluginModule[],
  name: string,
): Promise<Problem | Analysis> {
  const owners = modules.filter((module) => name.startsWith(`${module.name}/`));
  const found = createRegistry(await loadPlugins(owners)).problems.find((p) => p.name === name);
  // Suggesting the nearest name takes them all.
  return found ?? createRegistry(await loadPlugins(modules)).problem(name);
}
