import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { afterAll, expect, test } from "vitest";
import { withChromium } from "./browser.js";
import { domains, firstExample } from "./pack-readme.js";
import { installInto, runIn } from "./pack.js";

const folder = mkdtempSync(join(tmpdir(), "is-browser-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const libraries = ["core", ...domains];

/** Writes a module that runs each README's example, and exports all that they log. */
function writeExamples(): void {
  for (const name of libraries) {
    const readme = readFileSync(join(folder, `node_modules/@is/${name}/README.md`), "utf8");
    const recorder = `export const logged = [];
      const console = { log: (...values) => logged.push(...values.flat()) };`;
    writeFileSync(join(folder, `${name}.js`), `${recorder}\n${firstExample(readme)}`);
  }
  const lines = libraries.map((name) => `export { logged as ${name} } from "./${name}.js";`);
  writeFileSync(join(folder, "examples.js"), lines.join("\n"));
}

/** JavaScript leaves the last bit of Math.exp and its kin to the engine; a wrong draw moves far more. */
function toRounding(value: unknown): unknown {
  if (typeof value !== "number") return value;
  const isClose = (other: number) => Math.abs(other - value) <= 1e-12 * Math.abs(value);
  return expect.toSatisfy(isClose, `${value} to 12 digits`);
}

test("core and every plugin give Node's estimates in Chromium", (context) =>
  withChromium(context, async (page) => {
    await installInto(
      folder,
      libraries.map((name) => `@is/${name}`),
    );
    writeExamples();
    const print = 'console.log(JSON.stringify(await import("./examples.js")))';
    const inNode = JSON.parse(
      await runIn(folder, process.execPath, ["--input-type=module", "--eval", print]),
    );

    const { outputFiles } = await build({
      entryPoints: [join(folder, "examples.js")],
      bundle: true,
      platform: "browser",
      globalName: "examples",
      write: false,
    });
    const inChromium = JSON.parse(
      await page.evaluate<string>(`${outputFiles[0].text}; JSON.stringify(examples)`),
    );

    for (const name of libraries) expect(inNode[name][0], name).toBeTypeOf("number");
    for (const name of libraries)
      expect(inChromium[name], name).toEqual(inNode[name].map(toRounding));
  }));
