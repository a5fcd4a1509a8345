// What the first release wrote must open in every later one. Never edit or remake these fixtures:
// a new format gets new ones beside them. released/ has a checkpoint for every method.
import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { renderReport } from "@is/report";
import { expect, it, onTestFinished } from "vitest";
import { parseProblemFile } from "../src/reading/problem-file.js";
import { is, resultsOf } from "./command.js";
import { studyOf } from "./sources.js";
import { shapeOf } from "./stored.js";

const FIXTURES = join(import.meta.dirname, "fixtures/format-1");
const read = (name) => readFileSync(join(FIXTURES, name), "utf8");

const problemFiles = read("problems.yaml")
  .split(/^---\n/m)
  .map((text) => parseProblemFile(text, "problems.yaml", FIXTURES));

it.for(problemFiles)("accepts a stored file of $problem", async (file) => {
  expect((await studyOf(file)).problem.name).toBe(file.problem);
});

it("renders a stored result", () => {
  expect(renderReport(JSON.parse(read("result.json")))).toMatch(/probability: <b>3\.\d+e-5/);
});

it("gives a stored result's fields and value again, from its checkpoint and kept draws", async () => {
  const folder = mkdtempSync(join(tmpdir(), "is-stored-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  cpSync(FIXTURES, folder, { recursive: true });
  const [problem, checkpoint, draws] = ["tail.yaml", "checkpoint.json", "draws.csv"].map((name) =>
    join(folder, name),
  );
  const flags = ["--json", "--samples=500", "--checkpoint", checkpoint, "--draws", draws];
  const [result] = resultsOf(await is(["run", problem, ...flags]));
  const stored = JSON.parse(read("result.json"));
  expect(result).toMatchObject(shapeOf(stored));
  expect(result.estimates.probability.value / stored.estimates.probability.value).toBeCloseTo(1, 9);
  expect(readFileSync(draws, "utf8").trim().split("\n")).toHaveLength(1 + stored.evaluations);
});

it("compares with a stored benchmark, and writes its fields again", async () => {
  const stored = JSON.parse(read("bench.json"));
  const args = ["bench", "sequential", "--json", "--compare", join(FIXTURES, "bench.json")];
  const [now] = resultsOf(await is(args));
  const [first] = stored.cases;
  const row = now.cases.find(({ name }) => name === first.name);
  expect(now).toMatchObject(shapeOf(stored));
  expect(row).toMatchObject(shapeOf(first));
  expect(row.earlier).toMatchObject({ error: first.error, seconds: first.seconds });
});
