import { chunkRunner, estimateAll, importanceSampler, InputError, normal, solve } from "@is/core";
import { weightDiagnostics } from "@is/core";
import { tableSchema } from "@is/tables";
import { describe, expect, it, vi } from "vitest";
import * as z from "zod";
import { openStudy, parseProblemFile, Refusal, runStudy } from "./index.js";

/** P(X > the sum of the column `step` over all tables), for a standard normal X. */
const tail = {
  name: "toy/tail",
  schema: z.strictObject({ data: z.array(tableSchema) }),
  tables: ["data"],
  defaultSamples: () => 20_000,
  plan({ data }) {
    const threshold = data.flatMap((table) => [...table.numbers("step")]).reduce((a, b) => a + b);
    if (threshold < 0) throw new InputError("Give steps with a positive sum.", ["data"]);
    return { plan: { threshold }, evaluations: 0 };
  },
  sampler: ({ threshold }) =>
    importanceSampler({
      target: normal({ mean: 0, sd: 1 }),
      proposal: normal({ mean: threshold, sd: 1 }),
      outputs: [{ name: "probability", range: [0, 1] }],
      evaluate: ([x], [passed]) => x.forEach((value, i) => (passed[i] = +(value > threshold))),
    }),
  summarise: (_, tally) => ({
    method: "mean shift",
    estimates: estimateAll(tally, { estimator: "integration" }),
    diagnostics: weightDiagnostics(tally),
    details: {},
  }),
};
const plugins = [{ name: "toy", problems: [tail] }];

const fileOf = (data: string): string => `problem: toy/tail\ndata: ${data}\n`;
const TEXT = fileOf("[{ step: [2, 3] }]");
/** erfc(5 / √2) / 2. */
const TRUTH = 2.866515718791939e-7;

const FILES = { "a.csv": "step\n1\n1\n", "b.csv": "step\n3\n" };
async function readFile(name: string): Promise<Uint8Array> {
  if (name in FILES) return new TextEncoder().encode(FILES[name]);
  throw new Error("It is not on the shelf.");
}

describe("results", () => {
  it("are right, and those of `solve`", async () => {
    const [result, ...others] = await runStudy(TEXT, { plugins, seed: 1 });
    const { value, stdError } = result.estimates.probability;
    expect(Math.abs(value - TRUTH)).toBeLessThan(4 * stdError);
    expect(stdError).toBeLessThan(0.02 * TRUTH);
    const { input } = await openStudy(parseProblemFile(TEXT), { plugins });
    expect(result.estimates).toEqual(solve(tail, input, { seed: 1 }).estimates);
    expect(others).toEqual([]);
  });

  it("are the same from data files, a lookup function and text saved on Windows", async () => {
    const [inline] = await runStudy(TEXT, { plugins, seed: 1 });
    const text = `\ufeff${fileOf("[a.csv, { file: b.csv }]").replaceAll("\n", "\r\n")}`;
    const sources = { plugins: vi.fn(async () => tail), readFile };
    const [read] = await runStudy(text, { ...sources, seed: 1 });
    expect(read.estimates).toEqual(inline.estimates);
    expect(sources.plugins.mock.calls).toEqual([["toy/tail"]]);
    const { dataFiles } = await openStudy(parseProblemFile(text), sources);
    expect(dataFiles).toEqual(["a.csv", "b.csv"]);
  });

  it("of repeats have seeds that give each run again", async () => {
    const results = await runStudy(TEXT, { plugins, repeat: 3, samples: 500 });
    const [{ seed }, , third] = results;
    expect(results.map((result) => result.seed)).toEqual([seed, `${seed}/2`, `${seed}/3`]);
    const [again] = await runStudy(TEXT, { plugins, seed: third.seed, samples: 500 });
    expect(again.estimates).toEqual(third.estimates);
  });

  it("come from the executor that is given", async () => {
    const run = vi.fn(async function* ({ plan, seed }, chunks) {
      for (const chunk of chunks) yield chunkRunner(tail.sampler(plan), seed)(chunk);
    });
    const results = await runStudy(TEXT, { plugins, executor: { run }, seed: 1, repeat: 2 });
    expect(run.mock.calls.map(([job]) => job.seed)).toEqual(["1", "1/2"]);
    expect(results.map(({ evaluations }) => evaluations)).toEqual([20_000, 20_000]);
  });

  it("end with the run that is aborted", async () => {
    const controller = new AbortController();
    const onProgress = vi.fn(() => controller.abort());
    const { signal } = controller;
    const results = await runStudy(TEXT, { plugins, samples: 1e9, repeat: 5, signal, onProgress });
    const [[{ evaluations }]] = onProgress.mock.calls;
    expect(results).toMatchObject([{ evaluations }]);
    expect(evaluations).toBeLessThan(1e9);
  });
});

describe("faults", () => {
  it.for([
    ["an unknown problem", "problem: toy/tial", "problem: toy/tial", /toy\/tail/],
    ["a field of the wrong type", fileOf("3"), "data: 3", /3/],
    ["a file that cannot be read", fileOf("[a.csv, c.csv]"), "c.csv", /^c\.csv: .*the shelf/],
    ["a fault found in planning", fileOf("[{ step: [-1] }]"), "data: [{ step: [-1] }]", /sum/],
  ])("in the file have a place: %s", async ([, text, culprit, message]) => {
    const options = { plugins, readFile, fileName: "f.yaml" };
    const refusal = await runStudy(text, options).catch((error) => error);
    expect(refusal).toBeInstanceOf(Refusal);
    expect(refusal.message).toMatch(message);
    expect(refusal.cause).toBeInstanceOf(InputError);
    const { file, span } = refusal.place;
    expect([file, text.slice(span.start, span.end)]).toEqual(["f.yaml", culprit]);
  });

  it("say that a data file needs `readFile`", async () => {
    await expect(runStudy(fileOf("[a.csv]"), { plugins })).rejects.toMatchObject({
      message: expect.stringMatching(/^a\.csv: .*readFile/),
      place: { field: "data[0]" },
    });
  });

  it.for([{ samples: -1 }, { repeat: 0 }, { repeat: 1.5 }, { resume: {}, repeat: 2 }])(
    "in the options %j are not blamed on the file",
    async (options) => {
      await expect(runStudy(TEXT, { plugins, ...options })).rejects.toMatchObject({
        name: "InputError",
        path: [Object.keys(options)[0]],
      });
    },
  );
});
