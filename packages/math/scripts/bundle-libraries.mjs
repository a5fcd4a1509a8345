// Embeds the parts of libraries that we use, each behind a function that runs it on first use.
// Imported as packages, they would be loaded by every process and worker thread.
import { mkdirSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { termsOf, writeNotices } from "../../../tooling/scripts/notices.mjs";

const results = [];

async function embed({ library, name, type, entry }) {
  const result = await build({
    stdin: { contents: entry, resolveDir: process.cwd() },
    bundle: true,
    minify: true,
    format: "iife",
    globalName: "bundle",
    write: false,
    metafile: true,
  });
  results.push(result);
  return `/*! ${library}\n${termsOf(`node_modules/${library}`)}
*/
function run${name}() {\n${result.outputFiles[0].text}return bundle.default;\n}
let loaded${name};
export function load${name}(): ${type} {\n  return (loaded${name} ??= run${name}());\n}\n`;
}

const parts = await Promise.all([
  embed({
    library: "jstat",
    name: "Jstat",
    type: "{ gammapinv(p: number, a: number): number; ibetainv(p: number, a: number, b: number): number }",
    entry: 'export { default } from "jstat";',
  }),
  embed({
    library: "ml-matrix",
    name: "Eigen",
    type: "new (rows: readonly (readonly number[])[], options: { assumeSymmetric: true }) => { realEigenvalues: number[]; eigenvectorMatrix: { getColumn(j: number): number[] } }",
    entry: 'export { default } from "./node_modules/ml-matrix/src/dc/evd.js";',
  }),
  embed({
    library: "seedrandom",
    name: "Seedrandom",
    type: "(seed: string) => { int32(): number }",
    entry: 'export { default } from "seedrandom/seedrandom.js";',
  }),
]);

mkdirSync("src/generated", { recursive: true });
writeFileSync("src/generated/libraries.ts", ["// @ts-nocheck", ...parts].join("\n"));
// The kernels are compiled with parts of AssemblyScript's standard library.
mkdirSync("dist", { recursive: true });
writeNotices("dist", results, ["../../node_modules/assemblyscript"]);
