import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { test as base } from "vitest";
import { hasRedis, kill, printed, startRedis } from "../../../tooling/bench/src/local-redis.js";
import { resultsOf, ROOT } from "./command.js";

const IS = join(ROOT, "apps/cli/bin/is.js");

/** Owns the servers, commands and files of one test. Every command runs in `folder` by default. */
class Site {
  readonly folder = mkdtempSync(join(tmpdir(), "is-cluster-"));
  readonly #endings: (() => Promise<void>)[] = [];

  async redis(options = {}) {
    const redis = await startRedis(options);
    this.#endings.push(() => redis.kill());
    return redis;
  }

  launch(args, { input = "", env = {}, program = IS, cwd = this.folder } = {}) {
    const child = spawn(process.execPath, [program, ...args], {
      cwd,
      env: { ...process.env, IS_REDIS_URL: undefined, ...env },
    });
    this.#endings.push(() => kill(child));
    const output = { stdout: "", stderr: "" };
    child.stdout.setEncoding("utf8").on("data", (text) => (output.stdout += text));
    child.stderr.setEncoding("utf8").on("data", (text) => (output.stderr += text));
    child.stdin.on("error", () => {}).end(input);
    return { child, output, done: once(child, "close").then(([code]) => ({ code, ...output })) };
  }

  /** Starts `is run` on the text of a problem. */
  run(problem, flags: string[] = [], options = {}) {
    const args = ["run", "-", "--json", "--seed=1", "--threads=1", ...flags];
    return this.launch(args, { ...options, input: problem });
  }

  async worker(flags, options = {}) {
    const worker = this.launch(["worker", "--threads=1", ...flags], options);
    await printed(worker.child, /\bready\b/);
    return worker;
  }

  async clear() {
    await Promise.all(this.#endings.map((end) => end()));
    rmSync(this.folder, { recursive: true, force: true });
  }
}

const MISSING =
  "the cluster's tests need redis-server on the PATH " +
  "(apt-get install redis-server, or brew install redis)";
const enabled = hasRedis();
if (!enabled && process.env.IS_REQUIRE_REDIS === "1")
  throw new Error(`IS_REQUIRE_REDIS is set, but ${MISSING}.`);
if (!enabled) process.stderr.write(`Skipped: ${MISSING}.\n`);

/** A test that runs beside the others, on a site of its own that is cleared however it ends. */
export function clusterTest(name, body, options = {}) {
  base.skipIf(!enabled).concurrent(name, options, async ({ onTestFinished }) => {
    const site = new Site();
    onTestFinished(() => site.clear());
    await body(site);
  });
}

/** The results of a run that must succeed, but for their times. JSON keeps every bit. */
export async function bitsOf({ done }) {
  const ended = await done;
  if (ended.code !== 0) throw new Error(`is run exited with ${ended.code}:\n${ended.stderr}`);
  return resultsOf(ended).map((result) => ({ ...result, seconds: 0 }));
}

export async function keysOf(redis, pattern = "*") {
  return (await redis.ask("keys", pattern)).split("\n").filter(Boolean);
}

/** BullMQ lists the jobs that workers hold, and Redis drops a list when it is empty. */
const holdsJob = async (redis) => (await keysOf(redis, "*:active")).length > 0;

/** Freezes the only worker at a moment when it holds a job, so the run cannot end without it. */
export async function freezeAtWork(redis, { child }, run) {
  while (run.child.exitCode === null) {
    if (await holdsJob(redis)) {
      child.kill("SIGSTOP");
      // A reply that was already on its way lands first.
      await sleep(50);
      if (await holdsJob(redis)) return;
      child.kill("SIGCONT");
    }
    await sleep(25);
  }
  throw new Error(`The run ended before the fault:\n${run.output.stderr}`);
}
