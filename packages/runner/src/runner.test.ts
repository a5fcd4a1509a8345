import { setEnvironmentData } from "node:worker_threads";
import { chunkRunner, InputError } from "@is/core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { createRunner, loadProblem } from "./index.js";

const plugins = [{ name: "probe", url: new URL("../test/plugin.js", import.meta.url).href }];
const SIZE = 100;

/** For each job, the batches that workers have run. Every new thread inherits this memory. */
const visits = new Int32Array(new SharedArrayBuffer(1024));
setEnvironmentData("visits", visits);
let jobs = 0;

function createJob(plan = {}, seed = "1") {
  const slot = jobs++;
  return {
    job: { problem: "probe/normal", plan: { slot, ...plan }, seed },
    onWorkers: () => Atomics.load(visits, slot),
  };
}

function* chunks(count, onRead = () => {}) {
  for (let index = 0; index < count; index++) {
    onRead();
    yield { index, counts: [SIZE] };
  }
}

async function collect(runner, job, count) {
  const tallies = [];
  for await (const tally of runner.run(job, chunks(count), count * SIZE)) tallies.push(tally);
  return tallies;
}

async function inline(job, count) {
  const problem = await loadProblem(plugins, job.problem);
  return Array.from(chunks(count), chunkRunner(problem.sampler(job.plan), job.seed));
}

describe.each([2, 3])("on %i threads", (threads) => {
  const runner = createRunner({ plugins, threads });
  afterAll(() => runner.close());

  // An endless slow job, stopped once the workers have joined in.
  const first = createJob({ mainPauseMs: 10 });
  const firstTallies = [];
  beforeAll(async () => {
    for await (const tally of runner.run(first.job, chunks(Infinity), Infinity)) {
      firstTallies.push(tally);
      if (first.onWorkers() > 30) break;
    }
  }, 60_000);

  it("gives the same bits while threads are joining in", async () => {
    expect(firstTallies).toEqual(await inline(createJob().job, firstTallies.length));
  });

  it("reuses its threads for a job with another seed", async () => {
    const { job, onWorkers } = createJob({ mainPauseMs: 2 }, "another");
    const tallies = await collect(runner, job, 50);
    expect(onWorkers()).toBeGreaterThan(0);
    expect(tallies).toEqual(await inline(job, 50));
    expect(tallies[0]).not.toEqual(firstTallies[0]);
  });

  it("reads only a little ahead, and no further once stopped", async () => {
    let read = 0;
    let yielded = 0;
    const endless = chunks(Infinity, () => read++);
    for await (const tally of runner.run(createJob().job, endless, Infinity)) {
      expect(tally.count).toBe(SIZE);
      expect(read - yielded).toBeLessThanOrEqual(8 * threads);
      if (++yielded === 200) break;
    }
    expect(endless.next().done).toBe(true);
  });

  it("throws the earliest chunk's error, though a later chunk fails sooner", async () => {
    const { job } = createJob({ fault: "input" });
    const expected = await inline(job, 1).catch((error) => error);
    await expect(collect(runner, job, 50)).rejects.toThrow(expected.message);
  });

  it("keeps the class and path of a worker's input error", async () => {
    const { job } = createJob({ fault: "worker-input", mainPauseMs: 10 });
    const error = await collect(runner, job, 1000).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.path).toEqual(["outputs", "x", 0]);
  });

  it("passes on a worker's bug as a bug", async () => {
    const { job } = createJob({ fault: "worker-bug", mainPauseMs: 10 });
    await expect(collect(runner, job, 1000)).rejects.toThrow(TypeError);
  });
});

it("keeps even a long job on one thread when told to, and lets timers in", async () => {
  const { job, onWorkers } = createJob({ mainPauseMs: 10 });
  let timerFired = false;
  const tallies = [];
  for await (const tally of createRunner({ plugins, threads: 1 }).run(job, chunks(40), Infinity)) {
    if (tallies.push(tally) === 1) setTimeout(() => (timerFired = true));
  }
  expect([timerFired, onWorkers()]).toEqual([true, 0]);
  expect(tallies).toEqual(await inline(createJob().job, 40));
});

it("starts no thread for a small job", async () => {
  let started = 0;
  const count = () => started++;
  process.on("worker", count);
  const runner = createRunner({ plugins, threads: 4 });
  expect(await collect(runner, createJob().job, 2)).toHaveLength(2);
  await runner.close();
  process.off("worker", count);
  expect(started).toBe(0);
});

it.each([0, 1.5, 257, NaN])("refuses %d threads", (threads) => {
  expect(() => createRunner({ plugins, threads })).toThrow(`from 1 to 256; got ${threads}`);
});

it("imports only the plugin that a problem names", async () => {
  const absent = { name: "absent", url: new URL("../test/absent.js", import.meta.url).href };
  expect((await loadProblem([absent, ...plugins], "probe/normal")).name).toBe("probe/normal");
});

it("suggests the nearest problem, and refuses a module that lacks its plugin", async () => {
  await expect(loadProblem(plugins, "prob/normal")).rejects.toThrow('mean "probe/normal"');
  const misnamed = [{ ...plugins[0], name: "other" }];
  await expect(loadProblem(misnamed, "other/x")).rejects.toThrow('no plugin named "other"');
});
