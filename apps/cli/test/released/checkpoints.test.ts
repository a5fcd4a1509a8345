// A checkpoint holds a plan, so every later version must read each released plan as it was meant.
// A seed's draws may change, so new draws are held to the stored ones only within their errors.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { brotliDecompressSync } from "node:zlib";
import { solveWith } from "@is/core";
import { loadPlugins, simulatorHost } from "@is/runner";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { schemaOfProblem } from "../../src/json-schema.js";
import { readProblemFile } from "../../src/reading/problem-file.js";
import { prepareCheckpoint } from "../../src/writing/checkpoint.js";
import { plugins, studyOf } from "../sources.js";
import { releases, shapeOf } from "../stored.js";

const archives = releases.map(({ release, folder }) => ({
  release,
  ...JSON.parse(brotliDecompressSync(readFileSync(join(folder, "checkpoints.json.br"))).toString()),
}));

/** Reads a stored run's files as the command does, which includes checking that they match. */
async function reopen({ name, text, checkpoint, keptDraws }, folder: string) {
  const path = join(folder, name.replaceAll("/", "-"));
  writeFileSync(path, checkpoint);
  writeFileSync(`${path}.yaml`, text);
  if (keptDraws) writeFileSync(`${path}.kept-draws`, keptDraws, "base64");
  const file = await readProblemFile(`${path}.yaml`);
  const { problem, input, dataFiles } = await studyOf(file);
  const data = dataFiles.map((dataFile) => resolve(folder, dataFile));
  const facts = { file, problem, data, inputs: [], requests: [], flags: {} };
  const { resume } = await prepareCheckpoint(path, facts, plugins);
  return { problem, input, state: resume };
}

/** Allows for a root that is found by other steps. */
const rounding = ({ value, stdError }): number => 1e-8 * Math.abs(value) + 1e-4 * stdError;

function expectSame(result, stored): void {
  expect(JSON.parse(JSON.stringify(result))).toMatchObject(shapeOf(stored));
  expect(result.evaluations).toBe(stored.evaluations);
  for (const [name, old] of Object.entries(stored.estimates)) {
    const toRounding = (number) =>
      expect.toSatisfy(
        (now) => now === number || Math.abs(now - number) <= rounding(old),
        `${number}`,
      );
    const now = result.estimates[name];
    // A discrete quantile on an end of its interval may since have gained the neighbouring steps.
    if (old.interval?.includes(old.value) && now.stdError > old.stdError) {
      expect(now.value, name).toBe(old.value);
      expect(now.interval[0], name).toBeLessThanOrEqual(old.interval[0]);
      expect(now.interval[1], name).toBeGreaterThanOrEqual(old.interval[1]);
      continue;
    }
    expect(now.value, name).toEqual(toRounding(old.value));
    expect(Boolean(now.interval), name).toBe(Boolean(old.interval));
    // The default interval has since come to allow for skew, which at most doubles its reach.
    const [low, high] = old.interval ?? [0, 0];
    const moves = old.interval ? [low - now.interval[0], now.interval[1] - high] : [0, 0];
    expect(Math.min(...moves), name).toBeGreaterThanOrEqual(-rounding(old));
    expect(moves[0] + moves[1], name).toBeLessThanOrEqual(high - low + rounding(old));
    // A quantile's error is read off its interval, which unlike a mean's was already lopsided.
    if (Math.max(...moves) > rounding(old) && Math.abs(low + high - 2 * old.value) > rounding(old))
      expect(Math.abs(Math.log(now.stdError / old.stdError)), name).toBeLessThan(Math.log(1.5));
    else expect(now.stdError, name).toEqual(toRounding(old.stdError));
  }
}

/** The stored estimates that claim an honest error, each with its counterpart. */
function pairsOf(result, stored) {
  const pairs = Object.entries(stored.estimates)
    .filter(([, { stdError, verdict }]) => stdError !== null && verdict !== "unreliable")
    .map(([name, old]) => ({ name, old, now: result.estimates[name] }));
  expect(pairs).not.toEqual([]);
  return pairs;
}

function expectAgreement(result, stored): void {
  for (const { name, old, now } of pairsOf(result, stored))
    expect(Math.abs(now.value - old.value), name).toBeLessThanOrEqual(
      5 * Math.hypot(now.stdError, old.stdError) + rounding(old),
    );
}

/** A misread proposal may still give right weights. What it changes is the error. */
function expectAsPrecise(result, stored): void {
  expect(result.evaluations).toBe(stored.evaluations);
  const ratios = pairsOf(result, stored)
    .map(({ old, now }) => (now.stdError + rounding(old)) / (old.stdError + rounding(old)))
    .sort((a, b) => a - b);
  const median = ratios[ratios.length >> 1];
  expect(median).toBeGreaterThan(1 / 2);
  expect(median).toBeLessThan(2);
}

describe.for(archives)("a checkpoint of release $release", ({ files, runs }) => {
  let folder, host;
  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), "is-released-"));
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    host = simulatorHost({ folder });
  });
  afterAll(async () => {
    await host.close();
    rmSync(folder, { recursive: true });
  });

  async function opened(run) {
    const { problem, input, state } = await reopen(run, folder);
    const keepDraws = "draws" in run.resumed.result.details;
    const goOn = (resume, { samples }) =>
      solveWith(undefined, problem, input, { resume, samples, keepDraws, host });
    return { state, goOn };
  }

  const named = runs.map((run) => [run.name, run]);
  it.for(named)("reopens: %s", async ([, run]) => {
    const { state, goOn } = await opened(run);
    expect(state.job).toBeDefined();
    if (run.saved) expectSame(await goOn(state, run.saved), run.saved.result);
  });

  // New draws take most of the time, so `npm test` makes them only for each problem's first run.
  const isFirst = ([name]) => name === named.find(([other]) => dirname(other) === dirname(name))[0];
  it.for(named.filter(isFirst))("goes on: %s", expectToGoOn);
  it.for(named.filter((each) => !isFirst(each)))("goes on: %s", { tags: "sweep" }, expectToGoOn);

  async function expectToGoOn([, run]) {
    const { saved, resumed } = run;
    const { state, goOn } = await opened(run);
    const extended = await goOn(state, resumed);
    if (saved) expectAgreement(extended, saved.result);
    expectAgreement(extended, resumed.result);
    expectAsPrecise(extended, resumed.result);

    // The plan alone, with no stored draws to hide behind.
    const job = { ...state.job, seed: "fresh" };
    const fresh = await goOn({ ...state, job, chunks: 0, tally: null }, resumed);
    expectAgreement(fresh, resumed.result);
    expectAsPrecise(fresh, resumed.result);
  }
});

/** The values that a JSON Schema allows for any field named `method`. */
function methodsIn(schema): string[] {
  if (typeof schema !== "object" || schema === null) return [];
  const { const: only, enum: choices = only ? [only] : [] } = schema.properties?.method ?? {};
  return [...choices, ...Object.values(schema).flatMap(methodsIn)];
}

it("has a checkpoint of every sampled problem, and of each of its methods", async () => {
  const texts = archives.flatMap(({ runs }) => runs.map(({ text }) => text));
  const problems = (await loadPlugins(plugins)).flatMap((plugin) => plugin.problems);
  const wanted = problems
    .filter((problem) => "sampler" in problem)
    .flatMap((problem) => {
      const kind = `"problem":"${problem.name}"`;
      const methods = methodsIn(schemaOfProblem(problem));
      return [[kind], ...methods.map((method) => [kind, `"method":"${method}"`])];
    });
  expect(wanted).toContainEqual(['"problem":"model/probability"', '"method":"tilt"']);
  const missing = wanted.filter(
    (parts) => !texts.some((text) => parts.every((part) => text.includes(part))),
  );
  expect(missing, "Add these to cases.yaml, and store them with record.mjs").toEqual([]);
});
