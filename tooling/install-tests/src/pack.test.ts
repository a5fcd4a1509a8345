import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { domains, firstExample } from "./pack-readme.js";
import { installInto, packOnce, runIn, workspaceRoot } from "./pack.js";

const scratch = mkdtempSync(join(tmpdir(), "is-install-"));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

test("each tarball has its README, the licence and types, and declares no side effects", async () => {
  for (const tarball of (await packOnce()).values()) {
    const read = (file: string) => runIn(scratch, "tar", ["-xzOf", tarball, `package/${file}`]);
    const manifest = JSON.parse(await read("package.json"));
    expect(manifest.sideEffects, tarball).toBe(false);
    expect(await read(manifest.exports["."].types.slice(2))).toContain("export");
    expect(await read("README.md")).toContain(`# ${manifest.name}`);
    expect(await read("LICENSE")).toBe(readFileSync(join(workspaceRoot, "LICENSE"), "utf8"));
  }
});

describe.each(domains)("core and @is/%s, installed outside the checkout", (domain) => {
  const folder = join(scratch, domain);
  const read = (path: string) => readFileSync(join(folder, path), "utf8");
  beforeAll(() => installInto(folder, ["@is/core", `@is/${domain}`]), 120_000);

  test("run the README's example from JavaScript and from strict TypeScript", async () => {
    const example = firstExample(read(`node_modules/@is/${domain}/README.md`));
    writeFileSync(join(folder, "plain.js"), example);
    writeFileSync(join(folder, "typed.ts"), example);
    // Our declarations are checked too, and with none of Node's types at hand.
    const options = [
      "--strict",
      "--module",
      "nodenext",
      "--target",
      "es2023",
      "--skipDefaultLibCheck",
    ];
    await runIn(folder, join(workspaceRoot, "node_modules/.bin/tsc"), [...options, "typed.ts"]);

    const [plain, typed] = await Promise.all(
      ["plain.js", "typed.js"].map((file) => runIn(folder, process.execPath, [file])),
    );
    expect(plain).toMatch(/\d\.\d/);
    expect(plain).not.toMatch(/NaN|undefined|null/);
    expect(typed).toBe(plain);
  });

  test("bring no other field's code, no Redis and no plotting", () => {
    const { packages } = JSON.parse(read("package-lock.json"));
    const installed = Object.keys(packages).map((path) => path.split("node_modules/").at(-1) ?? "");
    expect(installed.filter((name) => /redis|bullmq|plot|^d3|linkedom/.test(name))).toEqual([]);

    const foundations = domain === "bootstrap" ? [] : ["model", "sequential"];
    const others = domains.filter((name) => name !== domain && !foundations.includes(name));
    for (const name of [...others, "cluster", "report", "runner"])
      expect(existsSync(join(folder, "node_modules/@is", name)), name).toBe(false);
    for (const name of installed.filter((candidate) => candidate.startsWith("@is/")))
      expect(packages[`node_modules/${name}`].resolved).toMatch(/^file:.*\.tgz$/);
  });
});
