import { derive, type Estimate, type Warning } from "@is/core";

/** Faults that an estimate's own terms cannot show. Each passes on with the whole verdict of its source. */
const SHARED = new Set([
  "second-opinion",
  "missed-support",
  "undefined-points",
  "no-hits",
  "constant-output",
]);

/** `derive` for one output's draws, for programs whose warnings may state no scope. */
export function inheritWarnings(derived: Estimate, base: Estimate): Estimate {
  const warnings = base.warnings.map((each): Warning =>
    SHARED.has(each.code) ? { ...each, scope: "output", severity: base.verdict } : each,
  );
  return derive(derived, [{ ...base, warnings }], "output");
}
