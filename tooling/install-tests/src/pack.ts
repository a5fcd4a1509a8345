import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { mkdir, mkdtemp, rename, rm } from "node:fs/promises";
import { join } from "node:path";

export const workspaceRoot = join(import.meta.dirname, "../../..");

interface Library {
  folder: string;
  name: string;
  version: string;
  dependencies?: Record<string, string>;
}

/** Runs a program in a folder and gives its standard output. A failure carries all it printed. */
export function runIn(folder: string, command: string, args: string[]): Promise<string> {
  // The npm script that started the tests leaves variables that point back at the checkout.
  const inherited = /^(npm_(package|lifecycle)_|npm_config_local_prefix$|NODE_PATH$)/;
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !inherited.test(name)),
  );
  return new Promise((resolve, reject) => {
    execFile(command, args, { cwd: folder, env }, (error, stdout) => {
      if (error) reject(new Error(error.message + stdout));
      else resolve(stdout);
    });
  });
}

export const libraries: Library[] = readdirSync(join(workspaceRoot, "packages"))
  .map((name) => join(workspaceRoot, "packages", name))
  .filter((folder) => existsSync(join(folder, "package.json")))
  .map((folder) => ({ folder, ...JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) }));

/** A hash of everything that goes into the tarballs. */
function fingerprint(): string {
  const files = libraries.flatMap(({ folder }) => {
    const built = readdirSync(join(folder, "dist"), { recursive: true, encoding: "utf8" });
    const paths = ["package.json", "README.md", ...built.sort().map((path) => join("dist", path))];
    return paths.map((path) => join(folder, path));
  });
  files.push(join(workspaceRoot, "LICENSE"), join(workspaceRoot, ".pnpmfile.cjs"));
  const hash = createHash("sha256");
  for (const file of files)
    if (statSync(file, { throwIfNoEntry: false })?.isFile())
      hash.update(file).update(readFileSync(file));
  return hash.digest("hex").slice(0, 16);
}

async function packLibraries(): Promise<Map<string, string>> {
  const cache = join(workspaceRoot, "node_modules/.cache/is-tarballs");
  const folder = join(cache, fingerprint());
  if (!existsSync(folder)) {
    await mkdir(cache, { recursive: true });
    const staging = await mkdtemp(join(cache, "packing-"));
    const pnpm = join(workspaceRoot, "node_modules/.bin/pnpm");
    const args = ["--filter", "./packages/*", "pack", "--pack-destination", staging];
    try {
      await runIn(workspaceRoot, pnpm, args);
      await rename(staging, folder);
    } catch (error) {
      await rm(staging, { recursive: true, force: true });
      // Another test process may have finished the same tarballs first.
      if (!existsSync(folder)) throw error;
    }
  }
  return new Map(
    libraries.map(({ name, version }) => [
      name,
      join(folder, `${name.replace("@is/", "is-")}-${version}.tgz`),
    ]),
  );
}

let packed: Promise<Map<string, string>> | undefined;

/** The path of each built library's tarball, by package name. Packs again only after a change. */
export function packOnce(): Promise<Map<string, string>> {
  return (packed ??= packLibraries());
}
