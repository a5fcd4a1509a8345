import { spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import type { Profiler } from "node:inspector";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { QUICK, scaled } from "../effort.js";
import type { Figure, Suite } from "../figure.js";
import { hasRedis, kill, printed, startRedis, type LocalRedis } from "../local-redis.js";
import { IS, runCommand, runIs } from "../measure.js";

const JOB = {
  problem: "model/probability",
  variables: { x: { dist: "normal", mean: 0, sd: 1, size: 10 } },
  event: "sum(x) > 13",
};

/** The pace comes from a short run, which overstates it, so this leaves a margin over 10 s. */
const SECONDS = 14;

const WORKERS = 2;
const TRIALS = QUICK ? 1 : 5;

/** The functions under which a run opens and saves its checkpoint. Bundling may number them. */
const SAVING = /^(prepareCheckpoint|openCheckpoint|onState|flush)\d*$/;

/** The share of a profile's time that was spent in or below the functions that match. */
function shareOf(pattern: RegExp, { nodes, samples = [], timeDeltas = [] }: Profiler.Profile) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const matching = nodes.filter(({ callFrame }) => pattern.test(callFrame.functionName));
  const inside = new Set(matching.map(({ id }) => id));
  if (inside.size === 0) throw new Error(`The profile has no function that matches ${pattern}.`);
  // A set's iterator also visits what is added on the way.
  for (const id of inside) for (const child of byId.get(id)?.children ?? []) inside.add(child);
  const spent = samples.reduce((sum, id, i) => sum + (inside.has(id) ? timeDeltas[i] : 0), 0);
  return spent / timeDeltas.reduce((sum, delta) => sum + delta, 0);
}

/** Two runs differ by more than the 2% in question, so one run is profiled, disk waits and all. */
function checkpointShare(samples: number): number {
  const cwd = mkdtempSync(join(tmpdir(), "is-bench-"));
  try {
    const node = ["--cpu-prof", "--cpu-prof-name=profile", "--cpu-prof-interval=250"];
    const flags = [`--samples=${samples}`, "--seed=1", "--threads=1", "--checkpoint=saved"];
    runIs(["run", "-", ...flags], { node, cwd, input: JSON.stringify(JOB) });
    return shareOf(SAVING, JSON.parse(readFileSync(join(cwd, "profile"), "utf8")));
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

/** Redis's own account of its work. BullMQ counts each job that it adds with one INCR. */
async function usage(redis: LocalRedis): Promise<{ seconds: number; jobs: number }> {
  const info = await redis.ask("info", "all");
  const read = (field: string): number =>
    Number(new RegExp(`^${field}([\\d.]+)`, "m").exec(info)?.[1] ?? 0);
  return {
    seconds: read("used_cpu_sys:") + read("used_cpu_user:"),
    jobs: read("cmdstat_incr:calls="),
  };
}

/** A local run and then a remote one, so that a drift in the machine's speed touches both. */
async function trial(samples: number, redis: LocalRedis) {
  const local = runCommand(JOB, `--samples=${samples}`, `--threads=${WORKERS}`);
  const before = await usage(redis);
  const remote = runCommand(JOB, `--samples=${samples}`, `--redis=${redis.url}`);
  const after = await usage(redis);
  if (!isDeepStrictEqual(remote.estimates, local.estimates))
    throw new Error("The cluster's answer differs from the local one.");
  return { local, remote, before, after, throughput: (100 * local.seconds) / remote.seconds };
}

async function* againstThreads(samples: number): AsyncIterable<Figure> {
  const redis = await startRedis();
  const cluster = `--redis=${redis.url}`;
  const workers = Array.from({ length: WORKERS }, () =>
    spawn(process.execPath, [IS, "worker", cluster, "--threads=1"]),
  );
  try {
    await Promise.all(workers.map((worker) => printed(worker, /\bready\b/)));
    const trials = [];
    for (let k = 0; k < TRIALS; k++) trials.push(await trial(samples, redis));
    trials.sort((a, b) => a.throughput - b.throughput);
    const { local, remote, before, after, throughput: value } = trials[TRIALS >> 1];
    yield { name: "two local threads", value: local.seconds, unit: "s", goal: { atLeast: 10 } };
    yield { name: "two single-thread workers", value: remote.seconds, unit: "s" };
    yield { name: "  throughput against the threads", value, unit: "%", goal: { atLeast: 85 } };

    const jobs = after.jobs - before.jobs;
    const workerMs = (1000 * WORKERS * remote.seconds) / jobs;
    const redisMs = (1000 * (after.seconds - before.seconds)) / jobs;
    yield { name: "a worker's time for one job", value: workerMs, unit: "ms" };
    yield { name: "Redis's CPU time for one job, heartbeats included", value: redisMs, unit: "ms" };
    const name = "  so one Redis core could feed (extrapolated)";
    yield { name, value: workerMs / redisMs, unit: "threads" };
  } finally {
    await Promise.all([...workers.map(kill), redis.kill()]);
  }
}

export default {
  title:
    "workers against threads, and the cost of checkpoints (the median of five pairs, and one run)",
  async *measure() {
    const pace = runCommand(JOB, `--samples=${scaled(5e7)}`, `--threads=${WORKERS}`);
    const samples = scaled(Math.round((SECONDS * pace.evaluations) / pace.seconds));
    if (hasRedis()) yield* againstThreads(samples);
    else yield { name: "workers", value: { notRun: "redis-server is not installed" }, unit: "%" };
    const value = 100 * checkpointShare(Math.ceil(samples / 3));
    yield { name: "share of a run spent on checkpoints", value, unit: "%", goal: { atMost: 2 } };
  },
} satisfies Suite;
