import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { is } from "./command.js";

it("measures one plugin's cases, and compares them with an earlier run", async () => {
  const first = await is(["bench", "bootstrap", "--json"]);
  const { cases } = JSON.parse(first.stdout);
  expect(cases.length).toBeGreaterThan(0);
  for (const row of cases) {
    expect(row.name).toMatch(/^bootstrap\//);
    expect(row.error).toBeLessThan(0.05);
    expect(row.peakMegabytes).toBeGreaterThan(10);
  }
  const folder = mkdtempSync(join(tmpdir(), "is-bench-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "earlier.json"), first.stdout);
  const second = await is(["bench", "bootstrap", "--compare", join(folder, "earlier.json")]);
  expect(second.stdout).toMatch(/time against earlier[^]*\d×/);
});

it.each([
  [["finanse"], '"finance"'],
  [["--compare", "package.json"], "format 1"],
])("refuses %j", async (args, words) => {
  const { code, stderr } = await is(["bench", ...args]);
  expect(code).toBe(2);
  expect(stderr).toContain(words);
});
