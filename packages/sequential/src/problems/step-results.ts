import type { Estimate, Summary } from "@is/core";
import { atStep } from "../particles/sampler.js";

/** Each step's estimates under names such as `mean@x@t=3`, and as the table `steps`. */
export function stepResults(
  steps: readonly Readonly<Record<string, Estimate>>[],
): Pick<Summary, "estimates" | "tables"> {
  const rows = steps.flatMap((estimates, step) =>
    Object.entries(estimates).map(([name, estimate]) => ({ step, name, estimate })),
  );
  return {
    estimates: Object.fromEntries(
      rows.map(({ step, name, estimate }) => [atStep(name, step), estimate]),
    ),
    tables: {
      steps: () => ({
        t: rows.map(({ step }) => step + 1),
        name: rows.map(({ name }) => name),
        value: rows.map(({ estimate }) => estimate.value ?? NaN),
        stdError: rows.map(({ estimate }) => estimate.stdError ?? NaN),
        verdict: rows.map(({ estimate }) => estimate.verdict),
      }),
    },
  };
}
