import { normalQuantile } from "@is/core";
import { QUICK, scaled } from "../effort.js";
import { ratio, type Figure, type NotRun, type Suite } from "../figure.js";
import { checkAnswer, runPeer, type PeerRun } from "../measure.js";

const ROWS = 1000;

/**
 * Each accuracy is that of a number of ordinary resamples: SciPy's default, and ten times as many.
 * We run at about that accuracy, so that our fixed costs count in full.
 */
const ACCURACIES = [
  { ordinary: 9999, script: "bootstrap-mean.js", resamples: 1500, runs: 600 },
  { ordinary: 99_999, script: "bootstrap-mean.js", resamples: 15_000, runs: 200 },
];

/** Peers run shorter and more often, which measures their spread better in the same time. */
const PEERS = [
  { name: "SciPy", script: "bootstrap-mean.py", resamples: 2000, runs: 400, atLeast: 15 },
  { name: "R boot", script: "bootstrap-mean.R", resamples: 2000, runs: 100, atLeast: 50 },
];

/** The bootstrap distribution of the mean, by Cornish and Fisher's expansion to order 1/n. */
function reference(): { upper: number; unitError: number } {
  const data = Array.from({ length: ROWS }, (_, i) => -Math.log((i + 0.5) / ROWS));
  const mean = data.reduce((a, b) => a + b) / ROWS;
  const moment = (k: number) => data.reduce((sum, x) => sum + (x - mean) ** k, 0) / ROWS;
  const sd = Math.sqrt(moment(2) / ROWS);
  const skewness = moment(3) / moment(2) ** 1.5 / Math.sqrt(ROWS);
  const kurtosis = (moment(4) / moment(2) ** 2 - 3) / ROWS;
  const z = normalQuantile(0.975);
  const first = (skewness * (z * z - 1)) / 6;
  const second = (kurtosis * (z ** 3 - 3 * z)) / 24 - (skewness ** 2 * (2 * z ** 3 - 5 * z)) / 36;
  const density = Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI) / sd;
  return {
    upper: mean + sd * (z + first + second),
    unitError: Math.sqrt(0.025 * 0.975) / density,
  };
}

interface Contestant {
  readonly script: string;
  readonly resamples: number;
  readonly runs: number;
}

/** Milliseconds for the worth of one ordinary resample, as variance is inverse to time. */
function unitTime({ script, resamples, runs }: Contestant): number | NotRun {
  const repeats = Math.max(10, scaled(runs));
  const run = runPeer(script, ...[ROWS, resamples, repeats].map(String));
  if ("notRun" in run) return run;
  const { upper, unitError } = reference();
  // A sample quantile is slightly biased, so the mean endpoint is held only to one run's spread.
  const stdError = run.stdError / Math.sqrt(Math.min(repeats, 25));
  checkAnswer(run.label, { value: run.value, stdError }, upper);
  return 1000 * run.seconds * (run.stdError / unitError) ** 2;
}

function runLarge(statistic: string, rows: number): PeerRun {
  const run = runPeer("bootstrap-large.js", statistic, String(rows), "200");
  if ("notRun" in run) throw new Error(run.notRun);
  return run;
}

function* scaling(): Iterable<Figure> {
  const rows = scaled(1e6);
  const { seconds, value } = runLarge("mean", rows);
  yield { name: `BCa of the mean of ${rows} rows, 200 resamples`, value: seconds, unit: "s" };
  yield { name: "  peak memory", value, unit: "MB", goal: { atMost: 300 } };

  // Ten times the rows would take 100 times as long at a cost of rows squared.
  const fewer = QUICK ? 200 : 10_000;
  for (const statistic of ["mean", "variance", "median"]) {
    const growth = runLarge(statistic, 10 * fewer).seconds / runLarge(statistic, fewer).seconds;
    const name = `BCa of the ${statistic}, ${10 * fewer} rows against ${fewer}`;
    yield { name, value: growth, unit: "times", goal: { atMost: 20 } };
  }
}

export default {
  title: `Processor time to equally accurate 95% endpoints for the mean of ${ROWS} rows`,
  *measure() {
    const peerTimes = PEERS.map(unitTime);
    for (const { ordinary, ...contestant } of ACCURACIES) {
      const inAll = (time: number | NotRun) => (typeof time === "number" ? time * ordinary : time);
      const ours = inAll(unitTime(contestant));
      yield { name: `is, as accurate as ${ordinary} ordinary resamples`, value: ours, unit: "ms" };
      for (const [k, { name, atLeast }] of PEERS.entries()) {
        const theirs = inAll(peerTimes[k]);
        yield { name: `  ${name}`, value: theirs, unit: "ms" };
        yield {
          name: "    against is",
          value: ratio(theirs, ours),
          unit: "times",
          goal: { atLeast },
        };
      }
    }
    yield* scaling();
  },
} satisfies Suite;
