// Emits core as one module: Node loads it several times faster than dozens of small files.
import { readFileSync } from "node:fs";
import { build } from "esbuild";
import { writeNotices } from "../../../tooling/scripts/notices.mjs";

const seedrandom = readFileSync("node_modules/seedrandom/seedrandom.js", "utf8");
const licence = seedrandom.slice(seedrandom.indexOf("/*") + 2, seedrandom.indexOf("*/"));

const result = await build({
  entryPoints: ["src/index.ts"],
  outfile: "dist/index.js",
  bundle: true,
  format: "esm",
  target: "es2023",
  external: ["zod"],
  banner: { js: `/*! seedrandom${licence}*/` },
  metafile: true,
});
// The kernels are compiled with parts of AssemblyScript's standard library.
writeNotices("dist", [result], ["../../node_modules/assemblyscript"]);
