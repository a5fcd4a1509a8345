// Runs publint on the tarballs, whose manifests differ from the workspace's (see .pnpmfile.cjs).
// Then checks that each library lists just what it imports, and nothing that it has bundled.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { libraries, packOnce } from "./pack.js";

const IMPORTED =
  /(?:^(?:import|export|\}).* from |^import |import\()"((?:@[\w-]+\/)?\w[\w.-]*)["/]/gm;
const NOTICE_HEADING = /^=+\n(\S+)/gm;

function namesIn(file: string, pattern: RegExp): string[] {
  const text = existsSync(file) ? readFileSync(file, "utf8") : "";
  return [...text.matchAll(pattern)].map(([, name]) => name);
}

function fail(message: string): void {
  console.error(message);
  process.exitCode = 1;
}

for (const [name, path] of await packOnce()) {
  const tarball = new Uint8Array(readFileSync(path)).buffer;
  const { messages, pkg } = await publint({ pack: { tarball }, strict: true });
  for (const message of messages) fail(`${name}: ${formatMessage(message, pkg)}`);
}

for (const { name, folder, dependencies = {} } of libraries) {
  const imported = readdirSync(join(folder, "src"), { recursive: true, encoding: "utf8" })
    .filter((file) => /(?<!\.test)\.ts$/.test(file))
    .flatMap((file) => namesIn(join(folder, "src", file), IMPORTED));
  const bundled = namesIn(join(folder, "dist/THIRD-PARTY-NOTICES.txt"), NOTICE_HEADING);
  for (const other of new Set([...imported, ...Object.keys(dependencies)]))
    if (!(other in dependencies)) fail(`${name} imports ${other}. Add it to dependencies.`);
    else if (!imported.includes(other)) fail(`${name} lists ${other}, but does not import it.`);
    else if (bundled.includes(other)) fail(`${name} both lists and bundles ${other}. Choose one.`);
}
