// A user's modules and commands, in pilots and under the permission of one run.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expectation, probability } from "@is/model";
import { createRunner, simulatorHost } from "@is/runner";
import { afterAll, expect, it, vi } from "vitest";
import { launch, ROOT } from "./command.js";

const folder = mkdtempSync(join(tmpdir(), "is-own-code-"));
afterAll(() => rmSync(folder, { recursive: true }));

const plugins = [
  { name: "model", url: pathToFileURL(join(ROOT, "packages/model/dist/index.js")).href },
];
const variables = { x: { dist: "normal", mean: 0, sd: 1 } } as const;
const run = { variables, samples: 600, seed: 1 };

function folderWith(name: string, source: string): string {
  mkdirSync(join(folder, name));
  writeFileSync(join(folder, name, "model.mjs"), source);
  return join(folder, name);
}

it("lets each runner keep its own permission, whichever closes first", async () => {
  const [first, second] = [1, 2].map((value) => {
    const code = { folder: folderWith(`is-${value}`, `export default () => ${value};`) };
    return createRunner({ plugins, threads: 1, code });
  });
  const without = createRunner({ plugins, threads: 1 });
  const fields = { ...run, outputs: { y: { module: "model.mjs", seconds: 1e-5 } } };
  const meanOn = async (executor) =>
    (await expectation.async(fields, { executor })).estimates.y.value;
  try {
    expect(await Promise.all([first, second].map(meanOn))).toEqual([1, 2]);
    await expect(meanOn(without)).rejects.toThrow(/--allow-code/);
    await second.close();
    expect(await meanOn(first)).toBe(1);
    expect(expectation(fields).estimates.y.value).toBe(1);
    await expect(meanOn(second)).rejects.toThrow(/--allow-code/);
  } finally {
    await Promise.all([first, second, without].map((runner) => runner.close()));
  }
  expect(() => expectation(fields)).toThrow(/--allow-code/);
});

it("gives a module the bits of the same function, awaited or not, and places its fault", async () => {
  const source = "export default ({ x }) => 3 - x; export const broken = () => NaN;";
  const host = simulatorHost({ folder: folderWith("bits", source), threads: 2 });
  const event = { module: "model.mjs" };
  try {
    const { estimates } = probability({ ...run, event: ({ x }) => 3 - x });
    expect((await probability.async({ ...run, event }, { host })).estimates).toEqual(estimates);
    expect(probability({ ...run, event }, { host }).estimates).toEqual(estimates);
    await expect(
      probability.async({ ...run, event: { ...event, export: "broken" } }, { host }),
    ).rejects.toThrow(
      expect.objectContaining({ path: ["event"], message: expect.stringMatching(/returned NaN/) }),
    );
  } finally {
    await host.close();
  }
});

it.each([
  ["module", "{ module: model.mjs }", "export default hang;"],
  ["command", `{ command: [${JSON.stringify(process.execPath)}, model.mjs] }`, "hang();"],
])("says what Ctrl-C did to a pilot, without waiting for a %s", async (name, event, ending) => {
  const hang = `import { writeFileSync } from "node:fs";
    function hang() { writeFileSync(new URL("started", import.meta.url), String(process.pid)); for (;;) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0); }`;
  const here = folderWith(name, `${hang}\n${ending}`);
  const [file, started, checkpoint] = ["problem.yaml", "started", "run.json"].map((each) =>
    join(here, each),
  );
  writeFileSync(
    file,
    `problem: model/probability\nvariables: ${JSON.stringify(variables)}\nevent: ${event}`,
  );
  const { child, done } = launch([
    "run",
    file,
    "--allow-code",
    "--threads=1",
    "--checkpoint",
    checkpoint,
  ]);
  const id = await vi.waitUntil(
    () => existsSync(started) && Number(readFileSync(started, "utf8")),
    60_000,
  );
  child.kill("SIGINT");
  const stderr = expect.stringMatching(/stopped in its pilot.* after 0 evaluations.*not saved/);
  expect(await done).toEqual({ code: 1, stdout: "", stderr });
  expect(existsSync(checkpoint)).toBe(false);
  await vi.waitFor(() => expect(() => process.kill(id, 0)).toThrow(/ESRCH/), 60_000);
});
