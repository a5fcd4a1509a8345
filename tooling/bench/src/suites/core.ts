import { availableParallelism } from "node:os";
import { scaled } from "../effort.js";
import { ratio, type Figure, type NotRun, type Suite } from "../figure.js";
import { checkAnswer, median, runCommand, runPeer, type CommandRun } from "../measure.js";

const normals = (mean: number): object => ({ x: { dist: "normal", mean, sd: 1, size: 10 } });
const JOB = {
  problem: "model/probability",
  variables: normals(0),
  event: "sum(x) > 13",
  proposal: { method: "given", variables: normals(1.3), defensive: 0 },
};

/** Φ(−13/√10). */
const EXACT = 1.9700791362565905e-5;

const SAMPLES = scaled(1e8);

/** The peers' cost a sample does not depend on how many they draw, so they get shorter runs. */
const NUMPY_SAMPLES = scaled(2e7);
const JSTAT_SAMPLES = scaled(1e6);

/** Peak memory varies by a few percent between runs of one job. */
const SAME_MEMORY = 1.1;

function runJob(samples: number, threads: number): CommandRun {
  const run = median(
    () => runCommand(JOB, `--samples=${samples}`, `--threads=${threads}`),
    ({ seconds }) => seconds,
  );
  checkAnswer("is", run.estimates.probability, EXACT);
  return run;
}

const nanoseconds = (run: CommandRun): number => (1e9 * run.seconds) / run.evaluations;

function* compare(script: string, samples: number, ours: number, goal: number): Iterable<Figure> {
  const peer = median(
    () => runPeer(script, String(samples)),
    (run) => ("notRun" in run ? 0 : run.seconds),
  );
  if ("notRun" in peer) return yield { name: script, value: peer, unit: "ns" };
  checkAnswer(peer.label, peer, EXACT);
  const theirs = (1e9 * peer.seconds) / samples;
  yield { name: `${peer.label}, a sample`, value: theirs, unit: "ns" };
  const name = `speed of one thread against ${peer.label}`;
  yield { name, value: theirs / ours, unit: "times", goal: { atLeast: goal } };
}

function* memory(threads: number, long: CommandRun): Iterable<Figure> {
  const name = `peak memory, ${SAMPLES / 1e6} million samples on ${threads === 1 ? "one thread" : "two threads"}`;
  yield { name, value: long.peakMegabytes, unit: "MB", goal: { atMost: 250 } };
  const value = long.peakMegabytes / runJob(SAMPLES / 10, threads).peakMegabytes;
  yield { name: "  against a tenth as many", value, unit: "times", goal: { atMost: SAME_MEMORY } };
}

export default {
  title: "P(sum of 10 standard normals > 13), each mean shifted by 1.3",
  *measure() {
    const one = runJob(SAMPLES, 1);
    yield { name: "one thread, a sample", value: nanoseconds(one), unit: "ns" };
    yield* compare("shifted-sum.py", NUMPY_SAMPLES, nanoseconds(one), 2.5);
    yield* compare("shifted-sum.js", JSTAT_SAMPLES, nanoseconds(one), 20);

    const two = availableParallelism() >= 2 ? runJob(SAMPLES, 2) : undefined;
    const oneCore: NotRun = { notRun: "this machine has one core" };
    yield {
      name: "speed of two threads against one",
      value: ratio(one.seconds, two?.seconds ?? oneCore),
      unit: "times",
      goal: { atLeast: 1.6 },
    };

    yield* memory(1, one);
    if (two) yield* memory(2, two);

    const beam = median(
      () => runCommand("examples/beam.yaml"),
      ({ wallSeconds }) => wallSeconds,
    );
    const name = "examples/beam.yaml, from launch to exit";
    yield { name, value: beam.wallSeconds, unit: "s", goal: { atMost: 0.5 } };
  },
} satisfies Suite;
