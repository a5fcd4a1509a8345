// Bundles the command into dist/. Node spends about a millisecond on each module that it loads,
// and the libraries have hundreds. Whatever is imported lazily stays in a lazy chunk.
import { readFileSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { writeNotices } from "../../../tooling/scripts/notices.mjs";

/** Packages that find their own files at run time. This package and the root list them. */
const UNBUNDLED = ["tinypool"];

/** Optional dependencies, loaded only with --redis. */
const OPTIONAL = ["bullmq", "ioredis"];

/** The entry of a thread, which its package does not export. */
const builtFile = (name, file) => fileURLToPath(new URL(file, import.meta.resolve(name)));

const plugins = JSON.parse(readFileSync("src/plugins.json", "utf8"));

rmSync("dist", { recursive: true, force: true });
const result = await build({
  entryPoints: {
    main: "src/main.ts",
    "bench-case": "src/benchmarking/case-process.ts",
    // The runner looks for ../dist/worker.js, which holds here as in its own package.
    worker: builtFile("@is/runner", "worker.js"),
    thread: builtFile("@is/cluster", "thread.js"),
    "simulator-thread": builtFile("@is/runner", "simulator-thread.js"),
    ...Object.fromEntries(plugins.map((name) => [`plugins/${name}`, `@is/${name}`])),
  },
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  external: [...UNBUNDLED, ...OPTIONAL],
  // Names stay, for the sake of stack traces.
  minifyWhitespace: true,
  lineLimit: 200,
  // CommonJS libraries require Node's own modules.
  banner: {
    js: 'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);',
  },
  logLevel: "warning",
  metafile: true,
});
writeNotices("dist", [result]);
