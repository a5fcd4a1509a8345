// Builds dist/plugin-template, which `is new-plugin` copies. The @is packages are on no registry,
// so a new plugin carries its own copies in vendor/.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const TEMPLATE = "dist/plugin-template";

/** The libraries that core embeds keep their notices inside the bundle. */
const LICENCES = {
  "@is/core and @is/plugin-kit": "../../LICENSE",
  zod: "node_modules/zod/LICENSE",
  yaml: "node_modules/yaml/LICENSE",
};

cpSync("plugin-template", TEMPLATE, { recursive: true });
await build({
  entryPoints: { core: "@is/core", "plugin-kit": "@is/plugin-kit", zod: "zod" },
  outdir: `${TEMPLATE}/vendor`,
  bundle: true,
  splitting: true,
  format: "esm",
  target: "es2023",
  minifyWhitespace: true,
  lineLimit: 200,
  logLevel: "warning",
});
writeFileSync(
  `${TEMPLATE}/vendor/LICENSES.txt`,
  Object.entries(LICENCES)
    .map(([name, path]) => `${name}\n\n${readFileSync(path, "utf8")}`)
    .join("\n\n"),
);
