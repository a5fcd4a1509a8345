// `npm run add-to`: installs libraries into a user's project, from tarballs in its vendor/.
import { createHash } from "node:crypto";
import {
  cpSync,
  existsSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { libraries, packOnce, runIn, workspaceRoot } from "./pack.js";

type Section = "dependencies" | "devDependencies" | "overrides";
type Project = Partial<Record<Section, Record<string, string>>> & { packageManager?: string };

const NEW_PROJECT = '{\n  "private": true,\n  "type": "module"\n}\n';
const TARBALL = /(?<="file:)vendor\/is-[^"/]+\.tgz/g;

function parseProject(path: string, text: string): Project {
  try {
    const project = JSON.parse(text.trim());
    if (project?.constructor === Object) return project;
    throw new Error("it is not a set of named fields");
  } catch (error) {
    throw new Error(`${path} is broken: ${(error as Error).message}. Mend it, and try again.`);
  }
}

function withDependencies(names: string[]): string[] {
  const needed = new Set(names);
  const choices = libraries.map(({ name }) => basename(name)).join(", ");
  if (needed.size === 0) throw new Error(`Name a library to add: ${choices}.`);
  for (const name of needed) {
    const library = libraries.find((candidate) => candidate.name === name);
    if (!library) throw new Error(`There is no library ${name}. Choose from ${choices}.`);
    for (const dependency of Object.keys(library.dependencies ?? {}))
      if (dependency.startsWith("@is/")) needed.add(dependency);
  }
  return [...needed].sort();
}

/** Copies a tarball under a hash of its contents, as npm does not read again a file that it knows. */
function vendor(folder: string, tarball: string): string {
  const hash = createHash("sha256").update(readFileSync(tarball)).digest("hex").slice(0, 8);
  const file = `vendor/${basename(tarball, ".tgz")}-${hash}.tgz`;
  cpSync(tarball, join(folder, file));
  return `file:${file}`;
}

const inPnpmWorkspace = (folder: string): boolean =>
  existsSync(join(folder, "pnpm-workspace.yaml")) ||
  (folder !== dirname(folder) && inPnpmWorkspace(dirname(folder)));

const usesNpm = (folder: string, { packageManager = "npm" }: Project): boolean =>
  packageManager.startsWith("npm") &&
  !["pnpm-lock.yaml", "yarn.lock", "bun.lock"].some((file) => existsSync(join(folder, file))) &&
  !inPnpmWorkspace(folder);

/** Adds libraries such as "bootstrap", upgrades those already there, and says what it did. */
export async function addTo(folder: string, names: string[]): Promise<string> {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw new Error(`There is no folder ${folder}. Check the path, or make the folder first.`);
  if (`${realpathSync(folder)}/`.startsWith(`${workspaceRoot}/`))
    throw new Error(`${folder} is part of this checkout. Give a project outside it.`);
  const path = join(folder, "package.json");
  const before = existsSync(path) ? readFileSync(path, "utf8") : NEW_PROJECT;
  const project = parseProject(path, before);
  const present = Object.keys({ ...project.dependencies, ...project.devDependencies });
  const needed = withDependencies([
    ...names.map((name) => `@is/${name.replace(/^@is\//, "")}`),
    ...present.filter((name) => name.startsWith("@is/")),
  ]);
  const isNpm = usesNpm(folder, project);
  const root = isNpm && existsSync(path) && (await runIn(folder, "npm", ["prefix"])).trim();
  if (root && root !== realpathSync(folder))
    throw new Error(`npm ignores the overrides of a workspace's member. Give its root, ${root}.`);

  const tarballs = await packOnce();
  const sources = Object.fromEntries(
    needed.map((name) => [name, vendor(folder, tarballs.get(name)!)]),
  );
  if (!isNpm)
    throw new Error(
      "This project does not use npm, so the tarballs are in vendor/ but are not installed. Put " +
        "these under `dependencies`, and also under `overrides` in pnpm-workspace.yaml (for Yarn " +
        `or Bun, \`resolutions\` in package.json), and install:\n${JSON.stringify(sources, null, 2)}`,
    );
  for (const name of needed) {
    const section = project.devDependencies?.[name] ? "devDependencies" : "dependencies";
    (project[section] ??= {})[name] = sources[name];
    (project.overrides ??= {})[name] = `$${name}`;
  }
  const after = JSON.stringify(project, null, /^[ \t]+(?=")/m.exec(before)?.[0] ?? 2);
  writeFileSync(path, `${after}\n`.replaceAll("\n", before.includes("\r\n") ? "\r\n" : "\n"));
  const quiet = ["--no-fund", "--no-update-notifier", "--loglevel=error"];
  try {
    // An audit would send the packages' names to the registry.
    await runIn(folder, "npm", ["install", "--prefer-offline", "--no-audit", ...quiet]);
  } catch (error) {
    writeFileSync(path, before);
    throw error;
  } finally {
    const kept = readFileSync(path, "utf8");
    for (const [file] of (before + after).matchAll(TARBALL))
      if (!kept.includes(file)) rmSync(join(folder, file), { force: true });
  }
  return `Installed ${needed.join(", ")} in ${folder}. Commit vendor/ with package.json.`;
}
