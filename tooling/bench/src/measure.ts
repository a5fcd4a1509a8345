import { spawnSync } from "node:child_process";
import { extname, join } from "node:path";
import { TRIALS } from "./effort.js";
import type { NotRun } from "./figure.js";

const ROOT = join(import.meta.dirname, "../../..");
export const IS = join(ROOT, "apps/cli/bin/is.js");

/** The exit code by which a peer script says that its library is not installed. */
const NOT_INSTALLED = 77;

const INTERPRETERS: Record<string, string> = {
  ".js": process.execPath,
  ".py": process.env.PYTHON ?? "python3",
  ".R": "Rscript",
};

/** The median of a few trials, so that one disturbed run does not decide a figure. */
export function median<T>(trial: () => T, measure: (outcome: T) => number): T {
  const outcomes = Array.from({ length: TRIALS }, trial);
  return outcomes.sort((a, b) => measure(a) - measure(b))[TRIALS >> 1];
}

interface Launch {
  /** Flags for Node itself. */
  readonly node?: readonly string[];
  readonly cwd?: string;
  readonly input?: string;
}

/** Runs the built command, and throws if it fails. */
export function runIs(
  args: readonly string[],
  { node = [], cwd = ROOT, input }: Launch = {},
): { stdout: string; stderr: string } {
  const done = spawnSync(process.execPath, [...node, IS, ...args], {
    cwd,
    input,
    encoding: "utf8",
  });
  if (done.status !== 0) throw done.error ?? new Error(`is ${args[0]} failed:\n${done.stderr}`);
  return done;
}

export interface CommandRun {
  /** The time that the result reports: planning, starting threads and sampling. */
  readonly seconds: number;
  /** The time of the whole process. */
  readonly wallSeconds: number;
  readonly peakMegabytes: number;
  readonly evaluations: number;
  readonly diagnostics: { readonly ess: number | null };
  readonly estimates: Record<string, { readonly value: number; readonly stdError: number }>;
}

/** Calls `is run` on a problem, or on a file named from the repository's root. */
export function runCommand(problem: string | object, ...flags: string[]): CommandRun {
  const [file, input] = typeof problem === "string" ? [problem] : ["-", JSON.stringify(problem)];
  const node = ["--import", import.meta.resolve("./peak-memory.js")];
  const began = performance.now();
  const done = runIs(["run", file, "--json", "--seed", "1", ...flags], { node, input });
  const wallSeconds = (performance.now() - began) / 1000;
  const peakMegabytes = (Number(done.stderr.split("\n").at(-1)) * 1024) / 1e6;
  return { ...JSON.parse(done.stdout), wallSeconds, peakMegabytes };
}

/** What most peer scripts print as JSON. Each times its own work, leaving out its start-up. */
export interface PeerRun {
  readonly label: string;
  readonly seconds: number;
  readonly value: number;
  readonly stdError: number;
}

/** Runs a script in peers/. */
export function runPeer<Report = PeerRun>(script: string, ...args: string[]): Report | NotRun {
  const interpreter = INTERPRETERS[extname(script)];
  const path = join(import.meta.dirname, "../peers", script);
  const env = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
  const done = spawnSync(interpreter, [path, ...args], { cwd: ROOT, env, encoding: "utf8" });
  if ((done.error as NodeJS.ErrnoException | undefined)?.code === "ENOENT")
    return { notRun: `${interpreter} is not installed` };
  if (done.status === NOT_INSTALLED) return { notRun: done.stderr.trim() };
  if (done.status !== 0) throw done.error ?? new Error(`${script} failed:\n${done.stderr}`);
  return JSON.parse(done.stdout);
}

/** The median of a few runs of a script, by time unless another cost is given. */
export function medianPeer(
  script: string,
  args: readonly string[],
  cost = (run: PeerRun): number => run.seconds,
): PeerRun | NotRun {
  return median(
    () => runPeer(script, ...args),
    (run) => ("notRun" in run ? 0 : cost(run)),
  );
}

/** The speed of a wrong answer is of no interest. True values are written to eight digits. */
export function checkAnswer(
  who: string,
  { value, stdError }: { readonly value: number; readonly stdError: number },
  exact: number,
): void {
  if (!(Math.abs(value - exact) <= 5 * stdError + 5e-8 * Math.abs(exact)))
    throw new Error(`${who} gave ${value} ± ${stdError}, but the exact value is ${exact}.`);
}
