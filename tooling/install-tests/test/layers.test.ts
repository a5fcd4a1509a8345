// Gives the import rules of `npm run check` a small workspace that breaks each of them.
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { runIn, workspaceRoot } from "../src/pack.js";

const folder = mkdtempSync(join(tmpdir(), "is-layers-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

function write(path, text) {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), text);
}

function addPackage(name) {
  const exports = { ".": { "@is/source": "./src/index.ts" } };
  write(`packages/${name}/package.json`, JSON.stringify({ name: `@is/${name}`, exports }));
  write(`packages/${name}/src/index.ts`, "");
  symlinkSync(join(folder, "packages", name), join(folder, "node_modules/@is", name));
}

const cruise = () =>
  runIn(folder, join(workspaceRoot, "node_modules/.bin/depcruise"), [
    `--config=${join(workspaceRoot, ".dependency-cruiser.mjs")}`,
    "--output-type=json",
    "packages",
  ]);

/** A file, what it imports a type from, and the rule that this breaks. */
const IMPORTS = [
  ["core/src/loop.ts", "./back.js", null],
  ["core/src/back.ts", "./loop.js", "no-cycle"],
  ["core/src/up.ts", "@is/formula", "layers"],
  ["core/src/up.test.ts", "@is/formula", null],
  ["finance/src/plugin.ts", "@is/model", "layers"],
  ["finance/src/method.ts", "@is/sequential", null],
  ["variables/src/along.ts", "@is/formula", null],
  ["formula/src/against.ts", "@is/variables", "layers"],
  ["model/src/files.ts", "node:fs", "no-node-below-the-hosts"],
  ["runner/src/files.ts", "node:fs", null],
  ["model/src/absent.ts", "absent", "not-found-or-not-listed"],
  ["model/src/hoisted.ts", "hoisted", "not-listed"],
  ["model/src/path.ts", "../../core/src/index.js", "no-path-into-another-package"],
  ["core/src/tally.ts", "./robust/index.js", "classical-core-imports-no-specialist"],
  ["core/src/solve.ts", "./by-name/table.js", "classical-core-imports-no-specialist"],
  ["core/src/by-name/table.ts", "../robust/index.js", null],
  ["core/src/index.ts", "./by-name/table.js", null],
];

test("each rule refuses what it should and nothing else, and a package needs a layer", async () => {
  for (const path of ["apps", "node_modules/@is"])
    mkdirSync(join(folder, path), { recursive: true });
  for (const name of "core formula variables sequential model finance runner".split(" "))
    addPackage(name);
  write("node_modules/hoisted/index.js", "");
  write("packages/core/src/robust/index.ts", "");
  for (const [file, source] of IMPORTS)
    write(`packages/${file}`, `import type { Some } from "${source}";`);

  const { violations } = JSON.parse(await cruise()).summary;
  const found = violations.map(({ from, rule }) => `${from}: ${rule.name}`);
  const wanted = IMPORTS.flatMap(([file, , rule]) => (rule ? `packages/${file}: ${rule}` : []));
  expect(found.sort()).toEqual(wanted.sort());

  addPackage("stray");
  await expect(cruise()).rejects.toThrow("packages/stray is in no layer");
});
