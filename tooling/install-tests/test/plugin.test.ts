import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { addTo } from "../src/add-to.js";
import { runIn, workspaceRoot } from "../src/pack.js";

const example = join(workspaceRoot, "examples/queue-plugin");
const folder = mkdtempSync(join(tmpdir(), "is-queue-"));

beforeAll(async () => {
  for (const file of ["package.json", "plugin.js", "check.js", "overflow.yaml"])
    cpSync(join(example, file), join(folder, file));
  await addTo(folder, ["core", "plugin-kit"]);
}, 120_000);
afterAll(() => rmSync(folder, { recursive: true, force: true }));

test("the guide prints the whole plugin, in under 80 lines", () => {
  const source = readFileSync(join(example, "plugin.js"), "utf8");
  expect(source.split("\n").length).toBeLessThan(80);
  expect(readFileSync(join(workspaceRoot, "docs/extending/plugins.md"), "utf8")).toContain(source);
});

test("the queue plugin, installed outside the checkout, passes the kit", async () => {
  expect(await runIn(folder, process.execPath, ["check.js"])).toBe("The plugin passes.\n");
});

test("the command runs it to the true value", async () => {
  const command = join(workspaceRoot, "apps/cli/bin/is.js");
  const args = [command, "run", "overflow.yaml", "--plugin=./plugin.js", "--seed=1", "--json"];
  const { overflow } = JSON.parse(await runIn(folder, process.execPath, args)).estimates;
  expect(overflow.verdict).toBe("ok");
  expect(overflow.relativeError).toBeLessThan(0.004);
  expect(Math.abs(overflow.value - 1 / (2 ** 40 - 1))).toBeLessThan(4 * overflow.stdError);
});
