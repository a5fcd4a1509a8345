import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Refusal } from "@is/study/refusal";
import builtIn from "../plugins.json" with { type: "json" };

/** Made by scripts/bundle-template.mjs, beside the bundle that holds this module. */
const TEMPLATE = fileURLToPath(new URL("plugin-template", import.meta.url));
const FILES_WITH_NAME = ["package.json", "index.ts", "examples/tail.yaml", "README.md"];

/** Safe as a folder, in a package's name, and unquoted in YAML. */
const NAME = /^[a-z][a-z0-9-]{0,63}$/;

/** Making the folder is itself the check that it is new, so nothing can be overwritten. */
function claimFolder(name: string): void {
  try {
    mkdirSync(name);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new Refusal(
      code === "EEXIST"
        ? "This exists already. Choose another name, or move it away."
        : `The folder cannot be made (${message}). Work in a folder that you may write to.`,
      { file: name },
    );
  }
}

/** Writes a working plugin package into the new folder `name`. */
export function newPlugin(name: string): void {
  if (!NAME.test(name))
    throw new Refusal(
      `"${name}" cannot name a plugin. Use up to 64 lower-case letters, digits and hyphens, ` +
        "and begin with a letter.",
      {},
    );
  if (builtIn.includes(name))
    throw new Refusal(`A built-in plugin is named "${name}". Choose another name.`, {});
  claimFolder(name);
  try {
    cpSync(TEMPLATE, name, { recursive: true });
    for (const path of FILES_WITH_NAME.map((file) => join(name, file)))
      writeFileSync(path, readFileSync(path, "utf8").replaceAll("PLUGIN_NAME", name));
    execFileSync(process.execPath, ["vendor/build.js"], { cwd: name });
  } catch (error) {
    rmSync(name, { recursive: true, force: true });
    throw error;
  }
  process.stdout.write(
    `Wrote ${name}/. To try it:\n  cd ${name}\n  is run examples/tail.yaml --plugin .\n  npm test\n` +
      "After you edit index.ts, run `npm run build`.\n",
  );
}
