// Runs publint on the tarballs, whose manifests differ from the workspace's (see .pnpmfile.cjs).
import { readFileSync } from "node:fs";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { packOnce } from "./pack.js";

for (const [name, path] of await packOnce()) {
  const tarball = new Uint8Array(readFileSync(path)).buffer;
  const { messages, pkg } = await publint({ pack: { tarball }, strict: true });
  for (const message of messages) {
    console.error(`${name}: ${formatMessage(message, pkg)}`);
    process.exitCode = 1;
  }
}
