import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { beforeAll, expect, test } from "vitest";
import { parse } from "yaml";
import names from "../src/plugins.json" with { type: "json" };
import { is, ROOT } from "./command.js";

async function validatorOf(...args) {
  const { stdout } = await is(["schema", ...args]);
  // YAML has infinite numbers.
  const options = { strictNumbers: false, strictTypes: false, strictTuples: false };
  const validate = new Ajv({ ...options, code: { optimize: false } }).compile(JSON.parse(stdout));
  return (file) => (validate(file) ? [] : validate.errors);
}

const example = (name) => parse(readFileSync(join(ROOT, "examples", name), "utf8"));

let faultsOf;
beforeAll(async () => void (faultsOf = await validatorOf()), 120_000);

test("every example and template passes, and fails with a misspelt key", async () => {
  const plugins = await Promise.all(
    names.map(async (name) => {
      const exported = await import(join(ROOT, "packages", name, "src/index.ts"));
      return Object.values(exported).find((value) => value?.name === name && value.problems);
    }),
  );
  const templates = plugins.flatMap(({ problems }) => problems.map((p) => parse(p.template)));
  const examples = readdirSync(join(ROOT, "examples"), { recursive: true })
    .filter((name) => name.endsWith(".yaml") && !name.includes("node_modules"))
    .map(example)
    .filter(({ problem }) => names.includes(problem.split("/")[0]));
  expect(examples.length).toBeGreaterThan(20);
  for (const file of [...templates, ...examples]) {
    expect(faultsOf(file), file.problem).toEqual([]);
    expect(faultsOf({ ...file, mispelt: 1 }), file.problem).not.toEqual([]);
  }
});

const x = { dist: "normal", mean: 0, sd: 1 };

test.each([
  [
    "beam.yaml",
    { variables: { x: { ...x, upper: Infinity } } },
    { variables: { x: { ...x, sdd: 1 } } },
  ],
  ["beam.yaml", { event: 1 }, { event: ["x > 1"] }],
  ["beam.yaml", {}, { problem: "model/probabilty" }],
  ["bootstrap.yaml", { data: "a.csv" }, { data: 3 }],
  ["bootstrap.yaml", { data: { x: [1, 2] } }, { data: undefined }],
  ["bootstrap.yaml", { data: { file: "a.xlsx", sheet: 2 } }, { data: { file: "a.xlsx", shet: 2 } }],
  ["bootstrap.yaml", { statistic: "median" }, { statistic: "medain" }],
  ["loo-cars.yaml", { models: { a: ["1.csv", "2.csv"] } }, { models: { a: 3 } }],
  ["noise.yaml", { scale: "auto" }, { scale: "atuo" }],
  ["ruin.yaml", { horizon: Infinity }, { horizon: 0 }],
])("%s takes %j but not %j", (name, good, bad) => {
  expect(faultsOf({ ...example(name), ...good })).toEqual([]);
  expect(faultsOf({ ...example(name), ...bad })).not.toEqual([]);
});

test("the schema of one problem takes that problem alone", async () => {
  const faults = await validatorOf("bootstrap/interval");
  expect(faults(example("bootstrap.yaml"))).toEqual([]);
  expect(faults(example("beam.yaml"))).not.toEqual([]);
  const unknown = await is(["schema", "bootstrap/intervl"]);
  expect(unknown).toMatchObject({ code: 2, stderr: expect.stringContaining("bootstrap/interval") });
});
