// Builds dist/plugin-template, which `is new-plugin` copies. The @is packages are on no registry,
// so a new plugin carries its own copies in vendor/, with their types and what strips its own.
import { cpSync, mkdirSync, readdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { build } from "esbuild";
import { writeNotices } from "../../../tooling/scripts/notices.mjs";

const TEMPLATE = "dist/plugin-template";
const NODE_TYPES = realpathSync("../../node_modules/@types/node");
const FETCH_TYPES = realpathSync(join(NODE_TYPES, "../../undici-types"));

/** The folder of each library's declarations. */
const DECLARATIONS = {
  "@is/core": "../../packages/core/dist/modules",
  "@is/math": "../../packages/math/dist/modules",
  "@is/plugin-kit": "../../packages/plugin-kit/dist",
  zod: "node_modules/zod",
  node: NODE_TYPES,
  "undici-types": FETCH_TYPES,
};
const UNUSED = /^(v3|v4-mini|v4\/mini|mini|ts5\.\d)\//;
const LIBRARY_IMPORT = /(?<=from "|import\(")(@is\/[\w/-]+|zod)(?=")/g;

/** Imports become relative, so that a copy in the plugin's node_modules is not taken by mistake. */
function copyDeclarations(library, folder) {
  for (const file of readdirSync(folder, { recursive: true })) {
    const path = file.replaceAll("\\", "/");
    if (!path.endsWith(".d.ts") || UNUSED.test(path)) continue;
    const text = readFileSync(join(folder, path), "utf8").replace(LIBRARY_IMPORT, (name) =>
      "./".concat(posix.relative(posix.dirname(`${library}/${path}`), `${name}/index.js`)),
    );
    const copy = join(TEMPLATE, "vendor/types", library, path);
    mkdirSync(dirname(copy), { recursive: true });
    writeFileSync(copy, text);
  }
}

cpSync("plugin-template", TEMPLATE, { recursive: true });
const result = await build({
  entryPoints: { core: "@is/core", "plugin-kit": "@is/plugin-kit", zod: "zod", sucrase: "sucrase" },
  outdir: `${TEMPLATE}/vendor`,
  bundle: true,
  splitting: true,
  format: "esm",
  target: "es2023",
  minifyWhitespace: true,
  lineLimit: 200,
  logLevel: "warning",
  metafile: true,
});
for (const [library, folder] of Object.entries(DECLARATIONS)) copyDeclarations(library, folder);
// These two are written as CommonJS, in which a relative import needs no extension.
for (const library of ["node", "undici-types"])
  writeFileSync(
    join(TEMPLATE, "vendor/types", library, "package.json"),
    '{ "type": "commonjs" }\n',
  );
cpSync("../../LICENSE", `${TEMPLATE}/vendor/LICENSE`);
writeNotices(`${TEMPLATE}/vendor`, [result], [NODE_TYPES, FETCH_TYPES]);
