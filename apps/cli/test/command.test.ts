import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { loadPlugins } from "@is/runner";
import { describe, expect, it } from "vitest";
import { readProblemFile } from "../src/reading/problem-file.js";
import { is, launch, resultsOf, ROOT } from "./command.js";
import { plugins, studyOf } from "./sources.js";

const tail = (event, rest = "") => `problem: model/probability
variables:
  x: { dist: normal, mean: 0, sd: 1 }
event: ${event}
${rest}`;
const PLAIN = "proposal: { method: plain }";

const timeless = (result) => ({ ...result, seconds: 0 });

describe("what ships", () => {
  async function expectTemplateToRun(name) {
    const done = await is(["run", "-", "--json", "--seed=1"], (await is(["init", name])).stdout);
    expect(done, name).toMatchObject({ code: 0, stderr: "" });
    expect(resultsOf(done)).toMatchObject([{ format: 1, problem: name, seed: "1" }]);
  }

  it("runs the template of every listed problem", { tags: "sweep" }, async () => {
    const names = (await is(["list"])).stdout.match(/^\S+/gm);
    expect(names).toContain("model/probability");
    for (const name of names) await expectTemplateToRun(name);
  });

  it("lists every problem, and runs a template", async () => {
    const loaded = await loadPlugins(plugins);
    const names = loaded.map(({ problems }) => problems.map(({ name }) => name));
    expect((await is(["list"])).stdout.match(/^\S+/gm)).toEqual(names.flat());
    await expectTemplateToRun("model/probability");
  });

  const examples = readdirSync(join(ROOT, "examples")).filter((file) => file.endsWith(".yaml"));
  it.each(examples)("accepts examples/%s", async (name) => {
    const file = await readProblemFile(join(ROOT, "examples", name));
    expect((await studyOf(file)).problem.name).toBe(file.problem);
  });

  it.each(examples)("runs examples/%s", { tags: "sweep" }, async (file) => {
    const done = await is(["run", `examples/${file}`, "--seed=1"]);
    expect(done).toMatchObject({ code: 0, stderr: "" });
    expect(done.stdout).toContain("95% interval");
    expect(done.stdout).not.toMatch(/NaN|undefined|null/);
  });

  it("prints its version", async () => {
    const { code, stdout } = await is(["--version"]);
    expect(code).toBe(0);
    expect(stdout).toMatch(/^\d+\.\d+\.\d+/);
  });
});

describe("is run", () => {
  it("repeats with seeds that each replay alone", async () => {
    const flags = ["run", "-", "--json", "--samples", "20,000"];
    const runs = resultsOf(await is([...flags, "--seed", "0", "--repeat", "3"], tail("x > 4")));
    expect(runs.map(({ seed }) => seed)).toEqual(["0", "0/2", "0/3"]);
    expect(new Set(runs.map(({ estimates }) => estimates.probability.value)).size).toBe(3);
    for (const { evaluations, estimates } of runs) {
      const { value, stdError, relativeError } = estimates.probability;
      expect(evaluations).toBeLessThanOrEqual(20_000);
      expect(Math.abs(value - 3.167124183311998e-5)).toBeLessThan(5 * stdError); // Φ(−4)
      expect(relativeError).toBeLessThan(0.05);
    }
    const [replay] = resultsOf(await is([...flags, "--seed", "0/3"], tail("x > 4")));
    expect(timeless(replay)).toEqual(timeless(runs[2]));
  });

  it("stops at --rel-error in the same place on any number of threads", async () => {
    const flags = ["run", "-", "--json", "--seed=1", "--samples=1e10", "--rel-error=0.02%"];
    const run = async (threads) =>
      timeless(resultsOf(await is([...flags, `--threads=${threads}`], tail("x > 0", PLAIN)))[0]);
    const one = await run(1);
    expect(one.details.stopped).toBe("precision");
    expect(one.estimates.probability.relativeError).toBeLessThanOrEqual(2e-4);
    expect(await run(3)).toEqual(one);
  });

  it("shows no hits as a bound, which fails --strict", async () => {
    const flags = ["run", "-", "--samples=1e4", "--seed=1", "--strict"];
    const { code, stdout } = await is(flags, tail("x > 7", PLAIN));
    expect(code).toBe(3);
    expect(stdout).toMatch(/^probability +< 3\.\de-4$/m);
    expect(stdout).toContain("unreliable");
  });

  it("prints the estimate so far on Ctrl-C, even if the signal comes twice", async () => {
    const flags = ["run", "-", "--json", "--samples=1e7", "--repeat=1000"];
    const { child, done } = launch(flags, tail("x > 1", PLAIN));
    await once(child.stdout, "data");
    child.kill("SIGINT");
    child.kill("SIGINT");
    expect(await done).toMatchObject({ code: 1, stderr: "" });
    const last = resultsOf(await done).at(-1);
    expect(last.details.stopped).toBe("interrupted");
    expect(last.estimates.probability.value).toBeGreaterThan(0);
  });

  it("ends quietly when its reader leaves", async () => {
    const flags = ["run", "-", "--samples=1000", "--repeat=1e9"];
    const { child, done } = launch(flags, tail("x > 1", PLAIN));
    await once(child.stdout, "data");
    child.stdout.destroy();
    expect(await done).toMatchObject({ code: 0, stderr: "" });
  });
});

it.each([
  ["no command", [], "", /Usage: is/],
  ["a misspelt flag", ["run", "-", "--sample=5"], "", /--samples/],
  ["a bad count", ["run", "-", "--samples=1,5"], "", /--samples.*1,5.*20,000/],
  ["too many threads", ["run", "-", "--threads=999"], tail("x > 1"), /--threads: .*999/],
  ["an unknown problem", ["init", "model/probabilty"], "", /"model\/probability"/],
  ["a missing file", ["run", "absent.yaml"], "", /absent\.yaml: There is no such file/],
  ["a folder", ["run", "examples"], "", /examples: This is a folder/],
  ["a no-break space", ["run", "-"], tail("x > 1").replace(" ", "\u00a0"), /:1:1: .*no-break/],
  ["a huge file", ["run", "-"], "#".repeat(5e6), /limit of 4 MB/],
  [
    "a bad value",
    ["run", "-"],
    tail("x > 1").replace("1 }", "-1 }"),
    /:3:31: variables.x.sd: .*-1/,
  ],
  ["a NaN while sampling", ["run", "-"], tail("sqrt(x) > 2", PLAIN), /:4:1: event: .*NaN/],
])("refuses %s with code 2", async (_, args, input, message) => {
  const { code, stdout, stderr } = await is(args, input);
  expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
  expect(stderr).toMatch(message);
  expect(stderr).not.toContain("\n    at ");
});
