import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, expect, it } from "vitest";
import { is, ROOT } from "./command.js";

const folder = mkdtempSync(join(tmpdir(), "is-bench-"));
afterAll(() => rmSync(folder, { recursive: true }));

function write(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const zod = pathToFileURL(join(ROOT, "apps/cli/dist/plugin-template/vendor/zod.js"));

/** The flag for a plugin whose problem fills some megabytes, prints, and gives set answers. */
function pluginWith(name, cases) {
  const source = `import * as z from "${zod.href}";
    const answer = (value, gain, verdict) => ({ value, stdError: 0.5, gain, verdict, warnings: [] });
    const analyse = ({ megabytes }) => {
      process.stdout.write("noise");
      const details = { memory: Buffer.alloc(megabytes * 2 ** 20, 1) };
      const estimates = { a: answer(11, 7, "caution"), b: answer(-6, 9, "ok"), d: answer(21, 8, "ok") };
      return { method: "set", estimates, diagnostics: {}, details };
    };
    const schema = z.object({ megabytes: z.number().default(0) });
    const known = (name, more) => ({ name, problem: "toy/set", input: {}, truth: { a: 10, b: -5, d: 20 }, ...more });
    // The command itself grows large, which must not count against a case.
    export const ballast = process.send ? null : Buffer.alloc(150 * 2 ** 20, 1);
    export default {
      name: "toy",
      problems: [{ name: "toy/set", description: "", template: "", schema, analyse }],
      cases: () => ${cases},
    };`;
  return `--plugin=${write(`${name}.mjs`, source)}`;
}

it("measures each case of another author's plugin apart, and goes on past a bad one", async () => {
  const cases = `[known("large", { input: { megabytes: 100 } }), known("bad", { truth: { c: 1 } }), known("small")]`;
  const { code, stdout } = await is(["bench", "toy", "--json", pluginWith("mixed", cases)]);
  const { cases: rows, failures } = JSON.parse(stdout);
  const [large, small] = rows;
  expect(small).toMatchObject({ name: "toy/small", estimate: "b", error: 0.2, stdError: 0.1 });
  // An estimate that is not ok has no gain.
  expect(small).toMatchObject({ gain: 8, verdict: "caution" });
  expect(small.peakMegabytes).toBeGreaterThan(10);
  expect(large.peakMegabytes - small.peakMegabytes).toBeGreaterThan(90);
  expect(failures).toEqual([{ name: "toy/bad", message: expect.stringContaining('estimate "c"') }]);
  expect(code).toBe(1);
});

it("compares with an earlier run that had other cases", async () => {
  const row = { error: 0.4, evaluations: 0, seconds: 1, peakMegabytes: 50 };
  const cases = ["toy/kept", "toy/gone", "model/other"].map((name) => ({ name, ...row }));
  const earlier = write("earlier.json", JSON.stringify({ format: 1, cases }));
  const plugin = pluginWith("changed", '[known("kept"), known("added")]');
  const { code, stdout, stderr } = await is(["bench", "toy", plugin, "--compare", earlier]);
  expect(stdout).toMatch(/toy\/kept +20% \(0\.50×\).*\ntoy\/added \(new\) +20% +10%/);
  expect(stderr).toContain("only the earlier run has toy/gone.");
  expect(code).toBe(0);
});

it.each([
  ["a misspelt plugin", "finanse", '"finance"'],
  ["a repeated name", pluginWith("twice", '[known("a"), known("a")]'), "no name of its own"],
  ["a file that is not JSON", "--compare=LICENSE", "not JSON"],
  ["other JSON", "--compare=package.json", "format 1"],
  ["a damaged case", `--compare=${write("null.json", '{"format":1,"cases":[null]}')}`, "format 1"],
  ["a newer format", `--compare=${write("newer.json", '{"format":2}')}`, "newer version"],
])("refuses %s", async (_, argument, words) => {
  const { code, stderr } = await is(["bench", argument]);
  expect(stderr).toContain(words);
  expect(code).toBe(2);
});
