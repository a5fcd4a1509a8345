import { InputError } from "@is/math";
import type { Analysis, Plugin, Problem } from "../contracts/problem.js";
import { unknownName } from "../suggest.js";

const API_VERSION = 1;

export interface Registry {
  readonly plugins: readonly Plugin[];
  readonly problems: readonly (Problem | Analysis)[];
  /** The problem of that name. An unknown name is an input error that suggests the nearest. */
  problem(name: string): Problem | Analysis;
}

/** Gathers the problems of some plugins, and refuses a repeated name or another API version. */
export function createRegistry(plugins: readonly Plugin[]): Registry {
  const byName = new Map<string, Problem | Analysis>();
  for (const [index, { name, problems, apiVersion = 1 }] of plugins.entries()) {
    if (apiVersion !== API_VERSION)
      throw new InputError(
        `The plugin "${name}" wants apiVersion ${JSON.stringify(apiVersion)}, and this version of is ` +
          `offers ${API_VERSION}. Use versions of the two that match.`,
      );
    if (plugins.findIndex((other) => other.name === name) < index)
      throw new InputError(`Two plugins are named "${name}". Rename or remove one.`);
    for (const problem of problems) {
      if (!problem.name.startsWith(`${name}/`))
        throw new InputError(
          `The plugin "${name}" has a problem "${problem.name}". Begin its name with "${name}/".`,
        );
      if (byName.has(problem.name))
        throw new InputError(
          `The plugin "${name}" repeats the name "${problem.name}". Rename one.`,
        );
      byName.set(problem.name, problem);
    }
  }
  return {
    plugins: [...plugins],
    problems: [...byName.values()],
    problem(name) {
      const found = byName.get(name);
      if (found) return found;
      throw unknownName("problem", name, byName.keys(), ["problem"]);
    },
  };
}
