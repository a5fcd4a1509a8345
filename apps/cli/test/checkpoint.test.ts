import {
  copyFileSync,
  existsSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, expect, it } from "vitest";
import { is, launch, resultsOf, ROOT } from "./command.js";

const FIXTURES = join(ROOT, "packages/runner/src/checkpoint/fixtures");
const PROBLEM = join(FIXTURES, "problem.yaml");
const SAMPLE = join(FIXTURES, "format-1.json");
const SLOW = 60_000;

const folder = mkdtempSync(join(tmpdir(), "is-checkpoint-"));
afterAll(() => rmSync(folder, { recursive: true }));

const run = (...flags: string[]) => ["run", PROBLEM, "--json", "--threads", "1", ...flags];
const bits = (output) => ({ ...resultsOf(output)[0], seconds: 0 });
const saved = (path: string) => JSON.parse(readFileSync(path, "utf8")).content;

it(
  "ends with an undisturbed run's bits after SIGKILL and Ctrl-C",
  { tags: "sweep", timeout: SLOW },
  async () => {
    const path = join(folder, "killed.json");
    const goal = ["--rel-error", "0.00008"];
    const command = run(...goal, "--checkpoint", path);
    const killed = launch(command);
    while (!existsSync(path)) await sleep(5);
    killed.child.kill("SIGKILL");
    expect((await killed.done).code).toBeNull();

    // The pause makes a save fall due in mid-run, however fast the machine is.
    const stopped = launch(command);
    while (saved(path).chunks === 0) {
      stopped.child.kill("SIGSTOP");
      await sleep(500);
      stopped.child.kill("SIGCONT");
      await sleep(50);
    }
    stopped.child.kill("SIGINT");
    const partial = bits(await stopped.done);
    const { job, pilot, tally } = saved(path);
    expect(partial.details.stopped).toBe("interrupted");
    expect(pilot + tally.count).toBe(partial.evaluations);

    const [resumed, whole] = await Promise.all([is(command), is(run(...goal, "--seed", job.seed))]);
    expect(bits(whole).details.stopped).toBe("precision");
    expect(bits(resumed)).toEqual(bits(whole));
    expect(bits(await is(command))).toEqual(bits(whole));
  },
);

it(
  "resumes format 1, and extends it by samples and by precision",
  async () => {
    const path = join(folder, "old.json");
    copyFileSync(SAMPLE, path);
    const longer = bits(await is(run("--samples", "1e5", "--checkpoint", path)));
    // The budget, rounded down to whole quasi-random blocks.
    expect(longer).toMatchObject({ seed: "1", evaluations: 99_920 });
    const finer = bits(await is(run("--rel-error", "0.0002", "--checkpoint", path)));
    const [{ value, stdError, relativeError }] = Object.values<Record<string, number>>(
      finer.estimates,
    );
    expect(relativeError).toBeLessThan(0.0002);
    // Φ(−4).
    expect(Math.abs(value - 3.167124183e-5)).toBeLessThan(4 * stdError);
  },
  SLOW,
);

it(
  "brings kept draws back, and notices damage to them",
  async () => {
    const [path, csv] = [join(folder, "draws.json"), join(folder, "draws.csv")];
    const command = run("--samples", "2e4", "--draws", csv, "--checkpoint", path);
    await is(command);
    const first = readFileSync(csv, "utf8");
    rmSync(csv);
    await is(command);
    expect(readFileSync(csv, "utf8")).toBe(first);
    writeFileSync(`${path}.kept-draws`, readFileSync(`${path}.kept-draws`).fill(1, 99, 107));
    expect(await is(command)).toMatchObject({ code: 2, stderr: expect.stringMatching(/damaged/) });
  },
  SLOW,
);

const sample = readFileSync(SAMPLE, "utf8");
const problem = readFileSync(PROBLEM, "utf8");

it.each([
  ["a cut file", sample.slice(0, -40), problem, "1", /damaged/],
  ["a changed digit", sample.replace('"pilot":', '"pilot":1'), problem, "1", /checksum/],
  ["a newer format", sample.replace('"format":1', '"format":2'), problem, "1", /newer/],
  ["another problem", sample, problem.replace("> 4", "> 5"), "1", /another problem/],
  ["another seed", sample, problem, "2", /seed "1"/],
])(
  "refuses %s and leaves it untouched",
  async (name, text, input, seed, message) => {
    const path = join(folder, name);
    writeFileSync(path, text);
    const { code, stderr } = await is(["run", "-", "--seed", seed, "--checkpoint", path], input);
    expect(stderr).toMatch(message);
    expect(code).toBe(2);
    expect(readFileSync(path, "utf8")).toBe(text);
  },
  SLOW,
);
