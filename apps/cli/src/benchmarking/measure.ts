import { readFileSync } from "node:fs";
import { InputError, parseInput, solve, suggest } from "@is/core";
import type { Analysis, Case, Problem, Verdict } from "@is/core";

/** One run of one case. What cannot be computed is null. */
export interface Measurement {
  readonly name: string;
  /** Of the estimates that have a true value, the one that is farthest from it. */
  readonly estimate: string;
  /** Its error and its standard error, as shares of the true value unless that is 0. */
  readonly error: number | null;
  readonly stdError: number | null;
  readonly evaluations: number;
  readonly seconds: number;
  readonly peakMegabytes: number;
  /** The least gain over plain Monte Carlo, and the worst verdict, among those estimates. */
  readonly gain: number | null;
  readonly verdict: Verdict;
}

const WORST_FIRST = ["unreliable", "caution"] as const;

/** On Linux `maxRSS` begins at the parent's size, and only /proc has the process's own peak. */
function peakKilobytes(): number {
  try {
    const peak = /^VmHWM:\s*(\d+) kB/m.exec(readFileSync("/proc/self/status", "utf8"));
    if (peak) return Number(peak[1]);
  } catch {
    // Other systems have no such file.
  }
  return process.resourceUsage().maxRSS;
}

/** Runs a case in this process, whose peak memory is therefore the case's if it runs nothing else. */
export function measure(
  problem: Problem | Analysis,
  known: Case,
  seed: string,
): Omit<Measurement, "name"> {
  const truths = Object.entries(known.truth ?? {});
  if (truths.length === 0 || !truths.every(([, truth]) => Number.isFinite(truth)))
    throw new InputError("Give at least one true value, and only finite numbers.", ["truth"]);
  const input = parseInput(problem.schema, known.input);
  const { estimates, evaluations, seconds } = solve(problem, input, {
    samples: known.samples,
    seed,
  });
  const judged = truths.map(([name, truth]) => {
    if (!Object.hasOwn(estimates, name))
      throw new InputError(
        `There is no estimate "${name}". ${suggest(name, Object.keys(estimates))}`,
        ["truth"],
      );
    const { value, stdError, gain, verdict } = estimates[name];
    const unit = Math.abs(truth) || 1;
    const error = Math.abs((value ?? NaN) - truth) / unit;
    return {
      name,
      error: Number.isNaN(error) ? Infinity : error,
      stdError: stdError === null ? null : stdError / unit,
      gain,
      verdict,
    };
  });
  const worst = judged.reduce((a, b) => (b.error > a.error ? b : a));
  const gains = judged.flatMap(({ gain }) => gain ?? []);
  return {
    estimate: worst.name,
    error: worst.error < Infinity ? worst.error : null,
    stdError: worst.stdError,
    evaluations,
    seconds,
    peakMegabytes: peakKilobytes() / 1024,
    gain: gains.length > 0 ? Math.min(...gains) : null,
    verdict: WORST_FIRST.find((bad) => judged.some(({ verdict }) => verdict === bad)) ?? "ok",
  };
}
