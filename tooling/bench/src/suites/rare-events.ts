import { model, probability, type ProbabilityInput } from "@is/model";
import { QUICK } from "../effort.js";
import { ratio, rounded, type Figure, type NotRun, type Suite } from "../figure.js";
import { checkAnswer, runPeer } from "../measure.js";

const EVALUATIONS = 20_000;
const ACCURACY = 0.01;
const SEEDS = QUICK ? 3 : 40;

/** Over 40 seeds a root mean square is uncertain by a ninth, and the worst of 26 is two ninths high. */
const MOST_PERCENT = { overall: 1.05, worst: 1.4 };

interface Problem {
  readonly name: string;
  readonly input: ProbabilityInput & { readonly event: string };
  readonly truth: number;
}

/** What peers/rare-event.py prints. */
interface Theirs {
  readonly label: string;
  readonly leanest: { readonly method: string; readonly cost: number };
  /** `growth` is the factor by which the measured sampling time was scaled to reach the accuracy. */
  readonly fastest: { readonly method: string; readonly seconds: number; readonly growth: number };
}

interface Row {
  readonly name: string;
  /** Relative error² × evaluations. */
  readonly cost: number;
  /** The time to the accuracy when warm and in a first call, and the true error on stopping. */
  readonly seconds: number;
  readonly firstSeconds: number;
  readonly error: number;
  readonly theirs: Theirs | NotRun;
}

const mean = (values: number[]): number => values.reduce((a, b) => a + b) / values.length;
const geometricMean = (values: number[]): number => Math.exp(mean(values.map(Math.log)));

function problems(): Problem[] {
  const all = (model.cases?.() ?? []).filter(({ name }) => name.startsWith("tno/"));
  return (QUICK ? all.slice(0, 2) : all).map(({ name, input, truth }) => ({
    name: name.slice("tno/".length),
    input: input as unknown as Problem["input"],
    truth: truth.probability,
  }));
}

/** The mean square of the true relative error, mean evaluations and median processor time. */
function runOurs(
  { input, truth }: Problem,
  budget: { samples: number } | { relativeError: number },
) {
  const runs = Array.from({ length: SEEDS }, (_, seed) => {
    const began = process.cpuUsage();
    const { estimates, evaluations } = probability({ ...input, ...budget, seed });
    const { user, system } = process.cpuUsage(began);
    const error = (estimates.probability.value ?? NaN) / truth - 1;
    return { error, evaluations, seconds: (user + system) / 1e6 };
  });
  return {
    squareError: mean(runs.map(({ error }) => error ** 2)),
    evaluations: mean(runs.map(({ evaluations }) => evaluations)),
    seconds: runs.map(({ seconds }) => seconds).sort((a, b) => a - b)[SEEDS >> 1],
  };
}

function firstCall({ name, input, truth }: Problem): number {
  const call = JSON.stringify({ ...input, relativeError: ACCURACY, seed: 1 });
  const run = runPeer("first-call.js", call);
  if ("notRun" in run) throw new Error(run.notRun);
  checkAnswer(`is, on ${name},`, run, truth);
  return run.seconds;
}

function runTheirs({ input, truth }: Problem): Theirs | NotRun {
  // Each event is "(limit state) < 0". OpenTURNS reads the same formula, but for the name of π.
  const limitState = input.event.replace(/ < 0$/, "").replaceAll(/\bpi\b/g, "pi_");
  const task = { evaluations: EVALUATIONS, accuracy: ACCURACY, effort: QUICK ? 0.01 : 1 };
  const problem = { variables: input.variables, limitState, truth, ...task };
  return runPeer<Theirs>("rare-event.py", JSON.stringify(problem));
}

function measureRow(problem: Problem): Row {
  const fixed = runOurs(problem, { samples: EVALUATIONS });
  const stopped = runOurs(problem, { relativeError: ACCURACY });
  return {
    name: problem.name,
    cost: fixed.squareError * fixed.evaluations,
    seconds: stopped.seconds,
    firstSeconds: firstCall(problem),
    error: Math.sqrt(stopped.squareError),
    theirs: runTheirs(problem),
  };
}

const WIDTHS = [13, 9, 9, 37, 9, 9, 11];
const line = (...cells: string[]): string =>
  cells.map((cell, k) => cell.padEnd(WIDTHS[k] ?? 0)).join("");

function formatRow({ name, cost, seconds, error, theirs }: Row): string {
  const ours = [rounded(1000 * seconds), `${(100 * error).toFixed(2)}%`];
  if ("notRun" in theirs) return line(name, rounded(cost), "-", "", ...ours, "-");
  const { leanest, fastest } = theirs;
  const time = rounded(1000 * fastest.seconds) + (fastest.growth > 2 ? "*" : "");
  const costs = [rounded(cost), rounded(leanest.cost), leanest.method];
  return line(name, ...costs, ...ours, time, fastest.method);
}

function* summarise(rows: readonly Row[]): Iterable<Figure> {
  const peersOf = (among: readonly Row[]): Theirs[] =>
    among.flatMap(({ theirs }) => ("notRun" in theirs ? [] : theirs));
  const label = `  ${peersOf(rows).at(0)?.label ?? "OpenTURNS"}`;
  const absent = rows.map(({ theirs }) => theirs).find((theirs) => "notRun" in theirs);
  function* compare(
    name: string,
    unit: string,
    among: readonly Row[],
    readOurs: (row: Row) => number,
    readTheirs: (peer: Theirs) => number,
  ) {
    const our = geometricMean(among.map(readOurs));
    const their = absent ?? geometricMean(peersOf(among).map(readTheirs));
    yield { name: `${name}, geometric mean of ${among.length}`, value: our, unit };
    yield { name: label, value: their, unit };
    yield {
      name: "    against ours",
      value: ratio(their, our),
      unit: "times",
      goal: { atLeast: 10 },
    };
  }
  // An answer that needed no sampling has no error, and would decide a geometric mean alone.
  const sampled = rows.filter(({ cost }) => cost > 1e-6);
  yield* compare(
    "error² × evaluations",
    "",
    sampled,
    ({ cost }) => cost,
    ({ leanest }) => leanest.cost,
  );
  yield* compare(
    "time to 1%",
    "ms",
    rows,
    ({ seconds }) => 1000 * seconds,
    ({ fastest }) => 1000 * fastest.seconds,
  );

  const errors = rows.map(({ error }) => 100 * error);
  yield {
    name: "our true error on stopping, root mean square",
    value: Math.sqrt(mean(errors.map((error) => error ** 2))),
    unit: "%",
    goal: { atMost: MOST_PERCENT.overall },
  };
  yield {
    name: "  on the worst problem",
    value: Math.max(...errors),
    unit: "%",
    goal: { atMost: MOST_PERCENT.worst },
  };
  const first = geometricMean(rows.map((row) => 1000 * row.firstSeconds));
  yield { name: "our time to 1% as a process's first call", value: first, unit: "ms" };
}

export default {
  title: "The public reliability problems, against OpenTURNS's best method for each",
  *measure() {
    yield line("", `error² × evaluations, at ${EVALUATIONS}`.padEnd(55) + "processor ms to 1%");
    yield line("problem", "is", "peer", "peer's method", "is", "error", "peer", "peer's method");
    const rows: Row[] = [];
    // Compiles the library first, so that the first problems do not pay for all. A first call has its own figure.
    for (const problem of problems()) runOurs(problem, { relativeError: ACCURACY });
    for (const problem of problems()) {
      const row = measureRow(problem);
      rows.push(row);
      yield formatRow(row);
    }
    yield "* extrapolated from runs less than half as long";
    yield* summarise(rows);
  },
} satisfies Suite;
