// Installs the root's tarball outside the checkout, with no network, and uses the command there.
import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, test } from "vitest";

const ROOT = join(import.meta.dirname, "../../..");
const folder = mkdtempSync(join(tmpdir(), "is-command-"));

const run = (command, args, env = {}) =>
  promisify(execFile)(command, args, { cwd: folder, env: { ...process.env, ...env } });
const is = (args, env = {}) => run(join(folder, "node_modules/.bin/is"), args, env);
const manifestOf = (path) => JSON.parse(readFileSync(join(ROOT, path, "package.json"), "utf8"));

beforeAll(async () => {
  const sources = [ROOT, realpathSync(join(ROOT, "apps/cli/node_modules/tinypool"))];
  // `npm test` has built the command already.
  const { stdout } = await run("npm", ["pack", "--ignore-scripts", "--silent", ...sources]);
  const [command, tinypool] = stdout.trim().split("\n");
  // The override stands in for the registry, and installs nothing that the tarball does not ask for.
  const manifest = { private: true, overrides: { tinypool: `file:${join(folder, tinypool)}` } };
  writeFileSync(join(folder, "package.json"), JSON.stringify(manifest));
  const flags = ["--offline", "--cache=cache", "--omit=optional", "--no-audit", "--no-fund"];
  await run("npm", ["install", ...flags, `./${command}`]);
  writeFileSync(join(folder, "problem.yaml"), (await is(["init", "model/probability"])).stdout);
}, 120_000);

afterAll(() => rmSync(folder, { recursive: true, force: true }));

test("the root asks for the command's own versions, and for no workspace package", () => {
  const [root, cli] = [manifestOf("."), manifestOf("apps/cli")];
  expect(root.version).toBe(cli.version);
  // All else is in the bundle, and so among the devDependencies.
  expect(cli.dependencies).toEqual(root.dependencies);
  expect(root.optionalDependencies).toEqual(cli.optionalDependencies);
  expect(JSON.stringify(root)).not.toMatch(/workspace:|catalog:|@is\//);
});

test("it runs on threads", { tags: "sweep" }, async () => {
  const watcher = join(folder, "watch.cjs");
  writeFileSync(watcher, 'process.on("worker", () => console.error("a thread started"));');
  const { stdout, stderr } = await is(
    ["run", "problem.yaml", "--seed=1", "--samples=1e7", "--threads=2", "--json"],
    { NODE_OPTIONS: `--require ${JSON.stringify(watcher)}` },
  );
  expect(stderr).toContain("a thread started");
  expect(JSON.parse(stdout).estimates.probability.verdict).toBe("ok");
});

test("it writes a report", async () => {
  await is(["run", "problem.yaml", "--seed=1", "--samples=2e4", "--report=report.html"]);
  expect(readFileSync(join(folder, "report.html"), "utf8")).toContain("<svg");
});

test("it loads every plugin", async () => {
  const { stdout } = await is(["list"]);
  const names = JSON.parse(readFileSync(join(ROOT, "apps/cli/src/plugins.json"), "utf8"));
  for (const name of names) expect(stdout).toContain(`${name}/`);
});

test("it writes a plugin that runs and has its types", async () => {
  await is(["new-plugin", "demo"]);
  const { stdout } = await is([
    "run",
    "demo/examples/tail.yaml",
    "--plugin=./demo",
    "--seed=1",
    "--json",
  ]);
  expect(JSON.parse(stdout).estimates.probability.verdict).toBe("ok");
  expect((await run(join(ROOT, "node_modules/.bin/tsc"), ["-p", "demo"])).stdout).toBe("");
});
