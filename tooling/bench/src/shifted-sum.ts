import type { Figure } from "./figure.js";
import { checkAnswer, median, medianPeer, runCommand, type CommandRun } from "./measure.js";

/** The chance that a sum of like inputs passes a threshold, with every input drawn from `proposal`. */
export interface ShiftedSum {
  readonly inputs: number;
  /** The peers take its location to be 0 and its scale 1. */
  readonly law: object;
  readonly proposal: object;
  readonly threshold: number;
  readonly exact: number;
}

export function runSum(sum: ShiftedSum, samples: number, threads: number): CommandRun {
  const variables = (law: object) => ({ x: { ...law, size: sum.inputs } });
  const problem = {
    problem: "model/probability",
    variables: variables(sum.law),
    event: `sum(x) > ${sum.threshold}`,
    proposal: { method: "given", variables: variables(sum.proposal), defensive: 0 },
  };
  const run = median(
    () => runCommand(problem, `--samples=${samples}`, `--threads=${threads}`),
    ({ seconds }) => seconds,
  );
  checkAnswer("is", run.estimates.probability, sum.exact);
  return run;
}

export const nanoseconds = (run: CommandRun): number => (1e9 * run.seconds) / run.evaluations;

export interface SumPeer {
  readonly script: string;
  /** A peer's cost a sample does not depend on how many it draws, so it gets a shorter run. */
  readonly samples: number;
  /** How many times as fast we mean to be. */
  readonly atLeast: number;
}

export function* compareSum(sum: ShiftedSum, ours: CommandRun, peer: SumPeer): Iterable<Figure> {
  const { script, samples, atLeast } = peer;
  const run = medianPeer(script, [String(samples), JSON.stringify(sum)]);
  if ("notRun" in run) return yield { name: `  ${script}`, value: run, unit: "ns" };
  checkAnswer(run.label, run, sum.exact);
  const theirs = (1e9 * run.seconds) / samples;
  yield { name: `  ${run.label}`, value: theirs, unit: "ns" };
  const value = theirs / nanoseconds(ours);
  yield { name: "    our speed against it", value, unit: "times", goal: { atLeast } };
}
