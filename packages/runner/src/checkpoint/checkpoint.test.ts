import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chunkRunner, estimateAll, solveWith, weightDiagnostics } from "@is/core";
import type { Executor, Problem, Sampler } from "@is/core";
import { afterAll, expect, it } from "vitest";
import { openCheckpoint } from "./checkpoint.js";

const folder = mkdtempSync(join(tmpdir(), "is-checkpoint-"));
afterAll(() => rmSync(folder, { recursive: true }));

const sampler: Sampler = {
  outputs: [{ name: "y" }],
  normalization: "normalized",
  strata: [0.3, 0.7],
  blockSize: 16,
  sample(rng, { logWeights, outputs }) {
    logWeights[0].fill(0);
    rng.fillUniform(outputs[0]);
  },
};

const problem: Problem = {
  name: "test/uniform",
  description: "",
  template: "",
  schema: undefined as never,
  defaultSamples: () => 40_000,
  plan: () => ({ plan: {}, evaluations: 7 }),
  sampler: () => sampler,
  summarise: (_, tally) => ({
    method: "plain",
    estimates: estimateAll(tally),
    diagnostics: weightDiagnostics(tally),
    details: {},
  }),
};

/** An executor that fails after some chunks. */
const lasting = (most: number): Executor => ({
  async *run({ seed, keepDraws }, chunks) {
    const runChunk = chunkRunner(sampler, seed, keepDraws);
    let done = 0;
    for (const chunk of chunks) {
      if (done++ === most) throw new Error("crash");
      yield runChunk(chunk);
    }
  },
});

it.each([undefined, 0.004])("keeps the work before each error, at precision %s", async (goal) => {
  const options = { seed: 1, keepDraws: true, relativeError: goal };
  async function attempt(chunks: number) {
    const checkpoint = await openCheckpoint(join(folder, `run-${goal}`), { fields: {} });
    return solveWith(lasting(chunks), problem, {}, { ...options, ...checkpoint }).finally(
      checkpoint.flush,
    );
  }
  for (const chunks of [0, 1, 2]) await expect(attempt(chunks)).rejects.toThrow("crash");
  const whole = await solveWith(lasting(Infinity), problem, {}, options);
  for (const resumed of [await attempt(3), await attempt(0)]) {
    expect({ ...resumed, seconds: 0 }).toEqual({ ...whole, seconds: 0 });
    expect(resumed.tables?.draws()).toEqual(whole.tables?.draws());
  }
});

it("sets the kept draws aside when a larger budget replaces the plan", async () => {
  const growing = {
    ...problem,
    plan: (_, { samples }) => ({ plan: {}, evaluations: Math.floor(samples / 5) }),
  };
  async function run(name: string, samples: number, chunks = Infinity) {
    const checkpoint = await openCheckpoint(join(folder, name), { fields: {} });
    const options = { seed: 1, samples, keepDraws: true, ...checkpoint };
    const result = await solveWith(lasting(chunks), growing, {}, options).finally(checkpoint.flush);
    return { ...result, seconds: 0, draws: result.tables?.draws() };
  }
  const first = await run("grown", 400);
  await expect(run("grown", 4000, 0)).rejects.toThrow("crash");
  const extended = await run("grown", 4000);
  expect(extended).toMatchObject({
    evaluations: 4000,
    details: { earlier: [{ evaluations: 400 }] },
  });
  expect(await run("grown", 4000, 0)).toEqual(extended);
  expect(await run("grown.at-400", 400, 0)).toEqual(first);
});

it("refuses a run whose data file has changed", async () => {
  const [path, data] = [join(folder, "data-run"), join(folder, "data.csv")];
  const subject = { fields: {}, files: [data] };
  writeFileSync(data, "x\n1\n");
  await solveWith(lasting(Infinity), problem, {}, await openCheckpoint(path, subject));
  expect((await openCheckpoint(path, subject)).resume?.pilot).toBe(7);
  writeFileSync(data, "x\n2\n");
  await expect(openCheckpoint(path, subject)).rejects.toThrow(/data or code has changed/);
});
