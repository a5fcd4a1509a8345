// Bundles the command into dist/. Node spends about a millisecond on each module that it loads,
// and the libraries have hundreds. Whatever is imported lazily stays in a lazy chunk.
import { readFileSync, rmSync } from "node:fs";
import { build } from "esbuild";

/** Packages that find their own files at run time. Each must be a dependency of this package. */
const UNBUNDLED = ["tinypool"];

const plugins = JSON.parse(readFileSync("src/plugins.json", "utf8"));

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: {
    main: "src/main.ts",
    // The runner looks for ../dist/worker.js, which holds here as in its own package.
    worker: "@is/runner/worker",
    ...Object.fromEntries(plugins.map((name) => [`plugins/${name}`, `@is/${name}`])),
  },
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  external: UNBUNDLED,
  // CommonJS libraries require Node's own modules.
  banner: {
    js: 'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);',
  },
  logLevel: "warning",
});
