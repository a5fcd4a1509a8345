import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { is, resultsOf } from "./command.js";

async function expectProbability(file: string, truth: number): Promise<void> {
  const done = await is(["run", file, "--allow-code", "--samples=2000", "--seed=1", "--json"]);
  expect(done.code, done.stderr).toBe(0);
  const { value, stdError } = resultsOf(done)[0].estimates.probability;
  expect(Math.abs(value - truth)).toBeLessThan(4.5 * stdError);
  expect(stdError).toBeLessThan(0.1 * truth);
}

// Both models are lognormal, so these are normal tails.
it.each([
  ["module", 2.0857e-5],
  ["command", 2.1283e-6],
])(
  "examples/own-code/%s.yaml gives the answer that it states",
  { tags: "sweep" },
  async (name, truth) => {
    const file = `examples/own-code/${name}.yaml`;
    expect((await is(["run", file])).stderr).toContain("--allow-code");
    await expectProbability(file, truth);
  },
);

it.each([
  { module: "./above.mjs" },
  { command: ["awk", 'NR > 1 { print ($1 > 2 ? "true" : "false") }'] },
])(
  "takes true as inside an event: %j",
  async (event) => {
    const folder = mkdtempSync(join(tmpdir(), "is-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const variables = { x: { dist: "normal", mean: 0, sd: 1 } };
    const file = join(folder, "problem.json");
    writeFileSync(join(folder, "above.mjs"), "export default ({ x }) => x > 2;");
    writeFileSync(file, JSON.stringify({ problem: "model/probability", variables, event }));
    await expectProbability(file, 0.02275);
  },
  60_000,
);
