import { execFile } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { resultsOf, ROOT } from "./command.js";

const folder = mkdtempSync(join(tmpdir(), "is-plugins-"));
const write = (path, text) => writeFileSync(join(folder, path), text);
const node = (args, cwd = ".") =>
  new Promise<{ code: unknown; stdout: string; stderr: string }>((resolve) => {
    execFile(process.execPath, args, { cwd: join(folder, cwd) }, (error, stdout, stderr) =>
      resolve({ code: error ? error.code : 0, stdout, stderr }),
    );
  });
const is = (args, cwd = ".") => node([join(ROOT, "apps/cli/bin/is.js"), ...args], cwd);
const run = (...flags) => is(["run", "demo/examples/tail.yaml", "--json", "--seed=1", ...flags]);
const bitsOf = (ended) => ({ ...resultsOf(ended)[0], seconds: 0 });

/** Writes the generated plugin with some members of its problem replaced, and returns the flag. */
function variant(name, members) {
  write(
    `demo/${name}.js`,
    `import { existsSync, writeFileSync } from "node:fs";
    import { isMainThread } from "node:worker_threads";
    import { InputError } from "#is/core";
    import { plugin } from "./index.js";
    const [tail] = plugin.problems;
    const fail = () => { throw new Error("boom"); };
    // Slow on the main thread until another has been given work.
    const threaded = (onThread) => (plan) => {
      const inner = tail.sampler(plan);
      return { ...inner, cost: 1e5, sample(rng, batch) {
        if (isMainThread && process.argv.includes("--threads=2") && !existsSync("${name}.visited"))
          Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
        if (!isMainThread) onThread();
        inner.sample(rng, batch);
      } };
    };
    export default { ...plugin, problems: [{ ...tail, ${members} }] };`,
  );
  return `--plugin=demo/${name}.js`;
}

beforeAll(async () => expect((await is(["new-plugin", "demo"])).code).toBe(0));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

it("writes a package that passes its own test", async () => {
  const { code, stdout } = await node(["--test", "--test-reporter=tap"], "demo");
  expect(stdout).toContain("# pass 1");
  expect(code).toBe(0);
});

it(
  "writes strict TypeScript, against declarations that catch a mistake",
  { tags: "sweep" },
  async () => {
    const tsc = () =>
      node([join(ROOT, "node_modules/typescript/bin/tsc"), "--skipLibCheck", "false"], "typed");
    await is(["new-plugin", "typed"]);
    expect(await tsc()).toMatchObject({ code: 0, stdout: "" });
    const source = readFileSync(join(folder, "typed/index.ts"), "utf8");
    write(
      "typed/index.ts",
      source.replace("mean: centre", "maen: centre").replace(".positive", ".positiv"),
    );
    const { stdout } = await tsc();
    expect(stdout).toContain("'maen' does not exist");
    expect(stdout).toContain("'positiv' does not exist");
  },
);

it("refuses to run an edited source until it is built", { tags: "sweep" }, async () => {
  await is(["new-plugin", "edit"]);
  const source = readFileSync(join(folder, "edit/index.ts"), "utf8");
  write("edit/index.ts", source.replace('description: "The chance', 'description: "The risk'));
  const stale = await is(["list", "--plugin=edit"]);
  expect(stale.stderr).toMatch(/index\.ts has changed .* `npm run build`/);
  expect(stale.code).toBe(2);
  await node(["vendor/build.js"], "edit");
  expect((await is(["list", "--plugin=edit"])).stdout).toContain("The risk that a normal");
});

it.each([
  ["demo", "exists already"],
  ["model", "built-in"],
  ["a/b", "cannot name"],
])("refuses to make the plugin %s", async (name, stderr) => {
  expect(await is(["new-plugin", name])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(stderr),
  });
});

it("gives one right answer, with or without threads and a checkpoint", async () => {
  const alone = bitsOf(await run("--plugin=demo", "--threads=1"));
  const { value, stdError } = alone.estimates.probability;
  expect(Math.abs(value - 2.866515718791939e-7)).toBeLessThan(4 * stdError);
  expect(stdError / value).toBeLessThan(0.01);
  const saving = ["--plugin=demo", "--checkpoint=saved", "--threads=2"];
  expect(bitsOf(await run(...saving))).toEqual(alone);
  // Only a run that was read back from the checkpoint can know the seed.
  const resumed = await is(["run", "demo/examples/tail.yaml", "--json", ...saving]);
  expect(bitsOf(resumed)).toEqual(alone);
  expect((await run(variant("edited", ""), "--checkpoint=saved")).code).toBe(2);
});

it("gives the same answer when other threads share the work", async () => {
  const flag = variant("shared", 'sampler: threaded(() => writeFileSync("shared.visited", ""))');
  const alone = await run(flag, "--threads=1");
  expect(bitsOf(await run(flag, "--threads=2"))).toEqual(bitsOf(alone));
  expect(existsSync(join(folder, "shared.visited"))).toBe(true);
});

it("finds an installed package", async () => {
  cpSync(join(folder, "demo"), join(folder, "node_modules/is-plugin-demo"), { recursive: true });
  const { stdout } = await is(["init", "demo/tail", "--plugin=is-plugin-demo"]);
  expect(stdout).toBe(readFileSync(join(folder, "demo/examples/tail.yaml"), "utf8"));
});

it("gives the schema of a plugin's problem", async () => {
  const schema = JSON.parse((await is(["schema", "demo/tail", "--plugin=demo"])).stdout);
  expect(schema.required).toEqual(["problem", "threshold"]);
  expect(schema.properties.sd).toMatchObject({ type: "number", exclusiveMinimum: 0, default: 1 });
  expect(
    await is(["schema", "demo/tail", variant("old", "schema: { safeParse() {} }")]),
  ).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("Zod 4"),
  });
});

it("names the plugin in the command that a report gives", async () => {
  await run("--plugin=demo", "--samples=500", "--report=page.html");
  expect(readFileSync(join(folder, "page.html"), "utf8")).toContain("--samples 500 --plugin demo");
});

it("honours is.config.json only with --allow-code", async () => {
  mkdirSync(join(folder, "project"));
  write("project/is.config.json", '{"plugins": ["../demo"]}');
  const ignored = await is(["list"], "project");
  expect(ignored.stdout).not.toContain("demo/tail");
  expect(ignored.stderr).toContain("is.config.json was ignored");
  const honoured = await is(["list", "--allow-code", "--plugin=../demo"], "project");
  expect(honoured.stdout).toContain("demo/tail");
});

it("places an input error from the plugin's own copy of the core", async () => {
  const flag = variant("strict", 'plan() { throw new InputError("Too wide.", ["sd"]); }');
  const { code, stderr } = await run(flag);
  expect(stderr).toMatch(/tail\.yaml:4:\d+: sd: Too wide/);
  expect(code).toBe(2);
});

it.each([
  ["plan", "plan: fail"],
  ["sampler", "sampler: fail"],
  ["summarise", "summarise: fail"],
  ["sample", "sampler: threaded(fail)"],
])("names a plugin that throws in %s", async (step, members) => {
  const { code, stderr } = await run(variant(step, members), "--threads=2");
  expect(stderr).toMatch(new RegExp(`^error: The plugin "demo" .* in \`${step}\` .*boom`));
  expect(code).toBe(1);
});

it.each([
  ["throw new Error('boom');", /bad\.mjs failed to load: Error: boom/],
  ["export default { name: 'model', problems: [] };", /named "model": a built-in one and bad/],
  ["export default { name: 'x', apiVersion: 2, problems: [{}] };", /"x" wants apiVersion 2/],
  ["export default { name: 'x', problems: [{}] };", /"x" \(bad\.mjs\) lacks the text `name`/],
])("refuses the module: %s", async (source, message) => {
  write("bad.mjs", source);
  const { code, stderr } = await is(["list", "--plugin=bad.mjs"]);
  expect(stderr).toMatch(message);
  expect(code).toBe(2);
});
