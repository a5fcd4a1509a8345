import type { Estimate } from "../contracts/estimate.js";
import { withWarning } from "./verdict.js";

/** Faults of the run as a whole, which an estimate's own terms cannot show. */
const SHARED = new Set([
  "second-opinion",
  "missed-support",
  "undefined-points",
  "no-hits",
  "constant-output",
]);

/** Passes such faults from an output's estimate to one that is derived from the same draws. */
export function inheritWarnings(derived: Estimate, base: Estimate): Estimate {
  const own = new Set(derived.warnings.map(({ code }) => code));
  return base.warnings
    .filter(({ code }) => SHARED.has(code) && !own.has(code))
    .reduce((estimate, warning) => withWarning(estimate, base.verdict, warning), derived);
}
