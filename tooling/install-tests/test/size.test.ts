import { join } from "node:path";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { workspaceRoot } from "../src/pack.js";

describe.each(["node", "browser"] as const)("a minified bundle for the platform %s", (platform) => {
  test.each([
    ["normalCdf", "core", 10_000],
    // This one is core's own, so it shows that core's other modules are dropped.
    ["weightDiagnostics", "core", 20_000],
    ["bootstrapInterval", "bootstrap", 300_000],
  ])("holds %s of @is/%s in at most %i bytes", async (name, library, limit) => {
    const { outputFiles } = await build({
      stdin: {
        contents: `export { ${name} } from "@is/${library}";`,
        resolveDir: join(workspaceRoot, "packages", library),
      },
      platform,
      bundle: true,
      minify: true,
      format: "esm",
      write: false,
    });
    expect(outputFiles[0].text).toContain(name);
    expect(outputFiles[0].contents.length).toBeLessThanOrEqual(limit);
  });
});
