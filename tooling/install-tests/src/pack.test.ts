import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { addTo } from "./add-to.js";
import { withChromium } from "./browser.js";
import { domains, firstExample } from "./pack-readme.js";
import { packOnce, runIn, workspaceRoot } from "./pack.js";

const folder = mkdtempSync(join(tmpdir(), "is-install-"));
const read = (path: string) => readFileSync(join(folder, path), "utf8");
const libraries = ["core", ...domains];

beforeAll(() => addTo(folder, libraries), 120_000);
afterAll(() => rmSync(folder, { recursive: true, force: true }), 120_000);

test("each tarball has its README, the licence and types, and declares no side effects", async () => {
  for (const tarball of (await packOnce()).values()) {
    const unpack = (file: string) => runIn(folder, "tar", ["-xzOf", tarball, `package/${file}`]);
    const manifest = JSON.parse(await unpack("package.json"));
    expect(manifest.sideEffects, tarball).toBe(false);
    expect(await unpack(manifest.exports["."].types.slice(2))).toContain("export");
    expect(await unpack("README.md")).toContain(`# ${manifest.name}`);
    expect(await unpack("LICENSE")).toBe(readFileSync(join(workspaceRoot, "LICENSE"), "utf8"));
  }
});

/** The installed packages that one of them needs, at any depth. */
function needsOf(name: string): Record<string, { resolved: string }> {
  const { packages } = JSON.parse(read("package-lock.json"));
  const entryOf = (other: string) => packages[`node_modules/${other}`];
  const needed = new Set([name]);
  for (const next of needed) {
    const { dependencies, optionalDependencies, peerDependencies } = entryOf(next);
    for (const other in { ...dependencies, ...optionalDependencies, ...peerDependencies })
      needed.add(other);
  }
  return Object.fromEntries([...needed].map((other) => [other, entryOf(other)]));
}

describe.for([
  { some: ["model"], tags: [] },
  { some: domains.filter((domain) => domain !== "model"), tags: ["sweep"] },
])("installed outside the checkout", ({ some, tags }) => {
  beforeAll(async () => {
    for (const domain of some)
      for (const file of [`${domain}-plain.js`, `${domain}-typed.ts`])
        writeFileSync(
          join(folder, file),
          firstExample(read(`node_modules/@is/${domain}/README.md`)),
        );
    // Our declarations are checked too, and with none of Node's types at hand.
    const options = "--strict --module nodenext --target es2023 --skipDefaultLibCheck".split(" ");
    const files = some.map((domain) => `${domain}-typed.ts`);
    await runIn(folder, join(workspaceRoot, "node_modules/.bin/tsc"), [...options, ...files]);
  }, 120_000);

  test.each(some)(
    "@is/%s runs its README's example from JavaScript and from strict TypeScript",
    { tags },
    async (domain) => {
      const [plain, typed] = await Promise.all(
        ["plain", "typed"].map((kind) => runIn(folder, process.execPath, [`${domain}-${kind}.js`])),
      );
      expect(plain).toMatch(/\d\.\d/);
      expect(plain).not.toMatch(/NaN|undefined|null/);
      expect(typed).toBe(plain);
    },
  );
});

describe("what is installed", () => {
  test.each(domains)("@is/%s brings no other field's code, no Redis and no plotting", (domain) => {
    const needs = needsOf(`@is/${domain}`);
    const installed = Object.keys(needs);
    expect(installed).toContain("@is/core");
    expect(installed.filter((name) => /redis|bullmq|plot|^d3|linkedom/.test(name))).toEqual([]);

    const own = domain === "reliability" ? [domain, "sequential"] : [domain];
    const others = domains.filter((name) => !own.includes(name));
    for (const name of [...others, "cluster", "report", "runner"])
      expect(installed).not.toContain(`@is/${name}`);
    for (const name of installed.filter((candidate) => candidate.startsWith("@is/")))
      expect(needs[name].resolved).toMatch(/^file:.*\.tgz$/);
  });
});

/** Writes a module that runs each README's example, and exports all that they log. */
function writeExamples(): void {
  for (const name of libraries) {
    const readme = read(`node_modules/@is/${name}/README.md`);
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

test("core and every plugin give Node's estimates in Chromium", { tags: "sweep" }, (context) =>
  withChromium(context, async (page) => {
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
  }),
);
