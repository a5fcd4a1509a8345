import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { addTo } from "./add-to.js";
import { packOnce, runIn, workspaceRoot } from "./pack.js";

const scratch = mkdtempSync(join(tmpdir(), "is-add-to-"));
afterAll(() => rmSync(scratch, { recursive: true, force: true }), 120_000);

function projectOf(files: Record<string, string>): string {
  const folder = mkdtempSync(join(scratch, "a project-"));
  for (const [file, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), text);
  }
  return folder;
}

const read = (...path: string[]) => readFileSync(join(...path), "utf8");

/** A registry for the scope @is that has nothing, and notes what it is asked. */
async function watchScope() {
  const asked: unknown[] = [];
  const server = createServer((request, response) => {
    asked.push(request.url);
    response.writeHead(404).end();
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close());
  const { port } = server.address() as { port: number };
  return { asked, npmrc: `@is:registry=http://127.0.0.1:${port}/\n` };
}

test(
  "it adds a domain, upgrades changed code of one version, and asks no registry",
  { tags: "sweep" },
  async () => {
    const { asked, npmrc } = await watchScope();
    const { version } = JSON.parse(read(workspaceRoot, "packages/math/package.json"));
    const own = { name: "mine", scripts: { start: "node ." }, overrides: { other: "1.0.0" } };
    const devDependencies = { "@is/math": `file:vendor/is-math-${version}.tgz` };
    const folder = projectOf({
      ".npmrc": npmrc,
      "package.json": JSON.stringify({ ...own, devDependencies }, null, "\t"),
      "vendor/is-mine.tgz": "",
      "old/package.json": JSON.stringify({ name: "@is/math", version }),
    });
    await runIn(folder, "tar", ["-czf", `vendor/is-math-${version}.tgz`, "old"]);
    await runIn(folder, "npm", ["install", "--no-audit", "--no-update-notifier"]);

    await addTo(folder, ["bootstrap"]);
    expect(readdirSync(join(folder, "node_modules/@is")).join()).toBe(
      "bootstrap,core,formula,math,tables",
    );
    await addTo(folder, ["@is/sequential"]);

    const program = `const { normalCdf } = await import("@is/math");
    await import("@is/bootstrap"); await import("@is/sequential"); console.log(normalCdf(0));`;
    expect(await runIn(folder, process.execPath, ["--input-type=module", "-e", program])).toBe(
      "0.5\n",
    );
    const text = read(folder, "package.json");
    expect(text).toMatch(/^\{\n\t"name": "mine",\n\t"scripts"/);
    const project = JSON.parse(text);
    expect(project).toMatchObject(own);
    expect(Object.keys(project.devDependencies)).toEqual(["@is/math"]);
    const named = Object.values({ ...project.dependencies, ...project.devDependencies });
    const vendored = readdirSync(join(folder, "vendor")).map((file) => `file:vendor/${file}`);
    expect(new Set(vendored)).toEqual(new Set([...named, "file:vendor/is-mine.tgz"]));
    expect(asked).toEqual([]);
  },
);

test("it puts the project back if npm fails", async () => {
  const manifest = '{ "scripts": { "preinstall": "exit 3" } }';
  const folder = projectOf({ "package.json": manifest });
  await expect(addTo(folder, ["math"])).rejects.toThrow("exit 3");
  expect(read(folder, "package.json")).toBe(manifest);
  expect(readdirSync(join(folder, "vendor"))).toEqual([]);
});

test.each(["pnpm-lock.yaml", "yarn.lock"])(
  "beside %s, it only copies the tarballs",
  async (lock) => {
    const folder = projectOf({ "package.json": "{}", [lock]: "" });
    await expect(addTo(folder, ["math"])).rejects.toThrow(
      /not installed[^]*"@is\/math": "file:vendor/,
    );
    expect(read(folder, "package.json")).toBe("{}");
    const [copy] = readdirSync(join(folder, "vendor"));
    expect(read(folder, "vendor", copy)).toBe(read((await packOnce()).get("@is/math")!));
  },
);

test.each([
  ["{}", ".", ["botstrap"], /no library @is\/botstrap\. Choose from .*bootstrap/],
  ["{}", ".", [], /Name a library/],
  ["{}", "absent", ["core"], /no folder .*absent/],
  ["{ name: 1 }", ".", ["core"], /package\.json is broken/],
  ["[]", ".", ["core"], /package\.json is broken/],
  ['{ "workspaces": ["member"] }', "member", ["core"], /Give its root/],
])("with the manifest %s, it refuses %s and %j", async (manifest, path, names, message) => {
  const folder = projectOf({ "package.json": manifest, "member/package.json": "{}" });
  await expect(addTo(join(folder, path), names)).rejects.toThrow(message);
  expect(readdirSync(folder, { recursive: true })).toHaveLength(3);
});
