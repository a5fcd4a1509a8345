import type { Estimate, Result, Summary } from "../contracts/estimate.js";
import { byCause } from "../diagnostics/causes.js";
import { noEstimate } from "../estimators/from-fit.js";

interface RunFacts extends Pick<Result, "problem" | "seed" | "evaluations"> {
  /** When the run began, by `performance.now()`. */
  readonly began: number;
}

/** An estimate as a reader gets it: one remedy for each cause, and no gain from a doubted error bar. */
function reported(estimate: Estimate): Estimate {
  const { verdict, gain, warnings } = estimate;
  return {
    ...estimate,
    warnings: byCause(warnings),
    ...(verdict !== "ok" && gain ? { gain: null } : {}),
  };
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
    estimates: Object.fromEntries(
      Object.entries(estimates).map(([name, estimate]) => [name, reported(estimate)]),
    ),
    diagnostics,
    details,
    ...(notes && { notes }),
  };
  // Not enumerable, so that a result can still be serialised or cloned as it is.
  return Object.defineProperties(result, { tables: { value: tables }, charts: { value: charts } });
}

/** The result of a run that was stopped in its pilot, and so has nothing to estimate from. */
export function stoppedInPilot(facts: RunFacts): Result {
  const message =
    `The run was stopped in its pilot, which chooses the proposal, after ${facts.evaluations} evaluations. ` +
    "There is no estimate yet, and pilot work is not saved: a new run starts it again.";
  const none = noEstimate("stopped-in-pilot", message);
  // Only the plan could name the estimates. A program that reads one by name still finds this.
  const underAnyName = new Proxy(
    {},
    {
      get: (base, name) =>
        name in base || typeof name === "symbol" ? Reflect.get(base, name) : none,
    },
  );
  const result = resultOf(facts, {
    method: "none",
    estimates: { estimate: none },
    diagnostics: { ess: null, paretoK: null, meanWeight: null },
    details: { stopped: "interrupted", isPilot: true },
  });
  Object.setPrototypeOf(result.estimates, underAnyName);
  return result;
}
