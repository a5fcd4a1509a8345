import { parseInput, solve, type Case, type Registry } from "@is/core";

/** One run of one case. What cannot be computed is null. */
export interface Measurement {
  readonly name: string;
  /** The greatest error among the case's true values: relative, or absolute for a true 0. */
  readonly error: number | null;
  readonly evaluations: number;
  readonly seconds: number;
  readonly peakMegabytes: number;
  /** The least gain over plain Monte Carlo among those estimates. */
  readonly gain: number | null;
  /** Whether all their verdicts are ok. */
  readonly ok: boolean;
}

/** Runs a case in this process, whose peak memory is therefore the case's if it runs nothing else. */
export function measure(registry: Registry, name: string, known: Case, seed: string): Measurement {
  const problem = registry.problem(known.problem);
  const input = parseInput(problem.schema, known.input);
  const { estimates, evaluations, seconds } = solve(problem, input, {
    samples: known.samples,
    seed,
  });
  const truths = Object.entries(known.truth);
  const errors = truths.map(
    ([key, truth]) => Math.abs((estimates[key]?.value ?? NaN) - truth) / (Math.abs(truth) || 1),
  );
  const gains = truths.flatMap(([key]) => estimates[key]?.gain ?? []);
  const error = Math.max(...errors);
  return {
    name,
    error: Number.isFinite(error) ? error : null,
    evaluations,
    seconds,
    peakMegabytes: process.resourceUsage().maxRSS / 1024,
    gain: gains.length > 0 ? Math.min(...gains) : null,
    ok: truths.every(([key]) => estimates[key]?.verdict === "ok"),
  };
}
