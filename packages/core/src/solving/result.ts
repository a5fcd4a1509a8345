import type { Result, Summary } from "../contracts/estimate.js";

interface RunFacts extends Pick<Result, "problem" | "seed" | "evaluations"> {
  /** When the run began, by `performance.now()`. */
  readonly began: number;
}

export function resultOf(
  { problem, seed, evaluations, began }: RunFacts,
  summary: Summary,
): Result {
  const { method, estimates, diagnostics, details, notes, tables = {}, charts } = summary;
  const seconds = (performance.now() - began) / 1000;
  const result: Result = {
    format: 1,
    problem,
    seed,
    method,
    evaluations,
    seconds,
    estimates,
    diagnostics,
    details,
    ...(notes && { notes }),
  };
  // Not enumerable, so that a result can still be serialised or cloned as it is.
  return Object.defineProperties(result, { tables: { value: tables }, charts: { value: charts } });
}
