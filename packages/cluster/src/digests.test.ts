import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it, onTestFinished } from "vitest";
import { codeDigests, mismatchOf, pluginDigest } from "./digests.js";

/** A run's folder and a worker's, with the same files. */
function twoCopies(): [string, string] {
  const root = mkdtempSync(join(tmpdir(), "is-digests-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const [here, there] = [join(root, "run"), join(root, "worker")];
  mkdirSync(join(here, "lib"), { recursive: true });
  writeFileSync(join(here, "model.mjs"), 'import "node:fs"; export * from "./lib/load.cjs";');
  writeFileSync(join(here, "lib/load.cjs"), 'require("../model.mjs"); require("./level");');
  writeFileSync(join(here, "lib/level.js"), "exports.level = 2;");
  writeFileSync(join(here, "solver.py"), "print(1)");
  cpSync(here, there, { recursive: true });
  return [here, there];
}

const worker = { plugins: [], pluginDigests: [] };

it("names the file of a problem's code that a worker lacks, or has another copy of", async () => {
  const [here, codeFolder] = twoCopies();
  const command = [process.execPath, "solver.py", "--fast"];
  const plan = { input: { event: { module: "model.mjs" }, define: { a: { command } } } };
  const run = { problem: "model/probability", code: await codeDigests(plan, here) };
  expect(Object.keys(run.code)).toEqual(["model.mjs", "solver.py", "lib/load.cjs", "lib/level.js"]);
  expect(await mismatchOf(run, { ...worker, codeFolder })).toBeUndefined();
  writeFileSync(join(codeFolder, "lib/level.js"), "exports.level = 3;");
  expect(await mismatchOf(run, { ...worker, codeFolder })).toMatch(/another copy of lib\/level.js/);
  rmSync(join(codeFolder, "solver.py"));
  expect(await mismatchOf(run, { ...worker, codeFolder })).toMatch(/no copy of solver.py/);
  expect(await mismatchOf(run, worker)).toBeUndefined();
});

it("tells two copies of an added plugin apart, wherever they lie", async () => {
  const folders = twoCopies();
  const [mine, theirs] = folders.map((folder) => ({
    name: "own",
    url: pathToFileURL(join(folder, "model.mjs")).href,
    source: "model.mjs",
  }));
  const run = { problem: "own/tail", plugin: await pluginDigest(mine) };
  const compare = async () =>
    mismatchOf(run, { plugins: [theirs], pluginDigests: [await pluginDigest(theirs)] });
  expect(await compare()).toBeUndefined();
  writeFileSync(join(folders[1], "lib/level.js"), "exports.level = 3;");
  expect(await compare()).toMatch(/another copy of the plugin "own"/);
});
