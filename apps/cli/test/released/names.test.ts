import { execFile } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { is, ROOT } from "../command.js";
import { releases } from "../stored.js";

// A user's project, with the built packages under node_modules.
const project = mkdtempSync(join(tmpdir(), "is-names-"));
mkdirSync(join(project, "node_modules"));
symlinkSync(join(ROOT, "packages"), join(project, "node_modules/@is"), "junction");
afterAll(() => rmSync(project, { recursive: true }));

/** Gives `program` a file of these lines. */
function runOn(program: string, flags: string[], file: string, lines: string[]) {
  writeFileSync(join(project, file), lines.join("\n"));
  return new Promise((resolve) =>
    execFile(program, [...flags, file], { cwd: project }, (error, stdout, stderr) =>
      resolve({ failed: error !== null, output: stdout + stderr }),
    ),
  );
}

/** `--seed <s>` becomes `--seed <`, as only the kind of bracket changes how a flag is used. */
const usageOf = (flag: string): string => flag.replace(/(?<=[<[]).*/, "");

const named = releases.filter(({ folder }) => existsSync(join(folder, "names.json")));

describe.for(named)("the names of release $release", ({ folder }) => {
  const { entries, commands } = JSON.parse(readFileSync(join(folder, "names.json"), "utf8"));

  it("are still exported as values", async () => {
    const lines = Object.entries(entries).map(
      ([entry, { values }]) => `for (const name of ${JSON.stringify(values)})
        if (!(name in await import("${entry}"))) console.log("${entry} lacks", name);`,
    );
    const outcome = await runOn(process.execPath, [], "values.mjs", lines);
    expect(outcome).toEqual({ failed: false, output: "" });
  });

  it("are still declared, types and values alike", async () => {
    const lines = Object.entries(entries).flatMap(([entry, { values, types }], i) => [
      ...values.map(
        (name) => `import { ${name} as ${name}_${i} } from "${entry}"; void ${name}_${i};`,
      ),
      ...types.map((name) => `import type { ${name} as ${name}_${i} } from "${entry}";`),
    ]);
    const flags = ["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext"];
    const outcome = await runOn(join(ROOT, "node_modules/.bin/tsc"), flags, "types.mts", lines);
    expect(outcome).toEqual({ failed: false, output: "" });
  });

  it.for(Object.entries(commands))("include `%s` and its flags", async ([command, flags]) => {
    const { stdout } = await is([...command.split(" ").slice(1), "--help"]);
    expect(stdout).toContain(`Usage: ${command} `);
    const offered = stdout.match(/(?<=^ {2}(-\w, )?)--\S+( [<[]\S+)?/gm).map(usageOf);
    expect(offered).toEqual(expect.arrayContaining(flags.map(usageOf)));
  });
});
