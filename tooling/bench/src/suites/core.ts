import { availableParallelism } from "node:os";
import { scaled } from "../effort.js";
import { ratio, type Figure, type NotRun, type Suite } from "../figure.js";
import { median, runCommand, type CommandRun } from "../measure.js";
import { compareSum, nanoseconds, runSum, type ShiftedSum } from "../shifted-sum.js";

const SUM: ShiftedSum = {
  inputs: 10,
  law: { dist: "normal", mean: 0, sd: 1 },
  proposal: { dist: "normal", mean: 1.3, sd: 1 },
  threshold: 13,
  exact: 1.9700791362565905e-5, // Φ(−13/√10)
};

const SAMPLES = scaled(1e8);

const PEERS = [
  { script: "shifted-sum.py", samples: scaled(2e7), atLeast: 3.5 },
  { script: "shifted-sum-openturns.py", samples: scaled(2e6), atLeast: 20 },
  { script: "shifted-sum.js", samples: scaled(1e6), atLeast: 20 },
];

/** Peak memory varies by a few percent between runs of one job. */
const SAME_MEMORY = 1.1;

function* memory(threads: number, long: CommandRun): Iterable<Figure> {
  const name = `peak memory, ${SAMPLES / 1e6} million samples on ${threads === 1 ? "one thread" : "two threads"}`;
  yield { name, value: long.peakMegabytes, unit: "MB", goal: { atMost: 250 } };
  const value = long.peakMegabytes / runSum(SUM, SAMPLES / 10, threads).peakMegabytes;
  yield { name: "  against a tenth as many", value, unit: "times", goal: { atMost: SAME_MEMORY } };
}

export default {
  title: "P(sum of 10 standard normals > 13), each mean shifted by 1.3",
  *measure() {
    const one = runSum(SUM, SAMPLES, 1);
    yield { name: "one thread, a sample", value: nanoseconds(one), unit: "ns" };
    for (const peer of PEERS) yield* compareSum(SUM, one, peer);

    const two = availableParallelism() >= 2 ? runSum(SUM, SAMPLES, 2) : undefined;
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
