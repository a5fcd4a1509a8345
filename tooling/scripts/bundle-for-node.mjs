// Joins a package's compiled modules into a few files for Node, which spends about a millisecond on
// each file that it loads. Bundlers take the "module" condition instead, where each file that a
// program does not use can be dropped whole.
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, resolve } from "node:path";

const { build } = createRequire(resolve("package.json"))("esbuild");
const { exports } = JSON.parse(readFileSync("package.json", "utf8"));

for (const name of readdirSync("dist"))
  if (name !== "modules" && !name.endsWith(".txt")) rmSync(`dist/${name}`, { recursive: true });
await build({
  entryPoints: Object.values(exports).map((entry) => ({
    in: entry.module,
    out: basename(entry.default, ".js"),
  })),
  outdir: "dist",
  bundle: true,
  // The entries share chunks, and so their classes and state.
  splitting: true,
  packages: "external",
  format: "esm",
  target: "es2023",
  logLevel: "warning",
});
