// Builds dist/plugin-template, which `is new-plugin` copies. The @is packages are on no registry,
// so a new plugin carries its own copies in vendor/.
import { cpSync } from "node:fs";
import { build } from "esbuild";
import { writeNotices } from "../../../tooling/scripts/notices.mjs";

const TEMPLATE = "dist/plugin-template";

cpSync("plugin-template", TEMPLATE, { recursive: true });
const result = await build({
  entryPoints: { core: "@is/core", "plugin-kit": "@is/plugin-kit", zod: "zod" },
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
cpSync("../../LICENSE", `${TEMPLATE}/vendor/LICENSE`);
writeNotices(`${TEMPLATE}/vendor`, [result]);
