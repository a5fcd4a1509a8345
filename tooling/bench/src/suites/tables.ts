import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { scaled } from "../effort.js";
import type { Suite } from "../figure.js";
import { checkAnswer, median, runCommand, type CommandRun } from "../measure.js";

const ROWS = scaled(1e6);

/** Its draws have a log weight and two outputs at full precision, a third of 0 or 1, and a stratum. */
const SOURCE = {
  problem: "model/expectation",
  variables: { x: { dist: "normal", mean: 0, sd: 1 } },
  outputs: { mean: "x", square: "x^2", tail: "x > 2" },
  proposal: { method: "given", variables: { x: { dist: "normal", mean: 2, sd: 1 } } },
};

function analyse(data: string): CommandRun {
  const outputs = Object.keys(SOURCE.outputs);
  const problem = { problem: "model/weighted-sample", data, logWeight: "logWeight", outputs };
  const run = median(
    () => runCommand(problem),
    ({ wallSeconds }) => wallSeconds,
  );
  checkAnswer("is", run.estimates.square, 1);
  return run;
}

export default {
  title: `A CSV file of ${ROWS} weighted draws in five columns, from launch to exit`,
  *measure() {
    const folder = mkdtempSync(join(tmpdir(), "is-bench-"));
    try {
      const [large, small] = [join(folder, "large.csv"), join(folder, "small.csv")];
      const written = runCommand(SOURCE, `--samples=${ROWS}`, `--draws=${large}`);
      yield { name: "drawing and writing it", value: written.wallSeconds, unit: "s" };
      runCommand(SOURCE, `--samples=${ROWS / 10}`, `--draws=${small}`);

      const [all, tenth] = [analyse(large), analyse(small)];
      const growth = { name: "  against a tenth of the rows", unit: "times", goal: { atMost: 12 } };
      yield {
        name: "reading and analysing it",
        value: all.wallSeconds,
        unit: "s",
        goal: { atMost: 5 },
      };
      yield { ...growth, value: all.wallSeconds / tenth.wallSeconds };
      yield { name: "peak memory", value: all.peakMegabytes, unit: "MB", goal: { atMost: 400 } };
      yield { ...growth, value: all.peakMegabytes / tenth.peakMegabytes };
    } finally {
      rmSync(folder, { recursive: true });
    }
  },
} satisfies Suite;
