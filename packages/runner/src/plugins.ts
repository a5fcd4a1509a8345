import { createRegistry, InputError, type Analysis, type Plugin, type Problem } from "@is/core";

/** Where to import a plugin from. Functions cannot travel to a thread, but this can. */
export interface PluginModule {
  /** The plugin's name, with which its problems' names begin. */
  readonly name: string;
  /** The absolute URL of a module that exports the plugin, under any name. */
  readonly url: string;
}

async function loadPlugin({ name, url }: PluginModule): Promise<Plugin> {
  const exported: Record<string, Partial<Plugin> | null | undefined> = await import(url);
  for (const candidate of Object.values(exported))
    if (candidate?.name === name && Array.isArray(candidate.problems)) return candidate as Plugin;
  throw new InputError(
    `${url} exports no plugin named "${name}". Export an object with that name and its problems.`,
  );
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
