import type { Estimate, Verdict, Warning } from "../contracts/estimate.js";

/** A warning, with the best verdict that it allows. */
export interface Finding extends Warning {
  readonly verdict: Verdict;
}

/** The remedy for wild weights. Many problems choose their own proposal, so it cannot assume one. */
export const WIDEN =
  "More samples seldom help. Compare runs with other seeds, and if you can set the proposal, " +
  "widen it or raise its defensive share.";

const SEVERITY: readonly Verdict[] = ["ok", "caution", "unreliable"];

/** Adds a warning to an estimate. The verdict can only get worse. */
export function withWarning(estimate: Estimate, verdict: Verdict, warning: Warning): Estimate {
  const worse = SEVERITY.indexOf(verdict) > SEVERITY.indexOf(estimate.verdict);
  return {
    ...estimate,
    verdict: worse ? verdict : estimate.verdict,
    warnings: [...estimate.warnings, { code: warning.code, message: warning.message }],
  };
}

export function withFindings(estimate: Estimate, findings: readonly (Finding | null)[]): Estimate {
  return findings.reduce<Estimate>(
    (judged, finding) => (finding ? withWarning(judged, finding.verdict, finding) : judged),
    estimate,
  );
}

/** A number for a message, to three digits. */
export function shown(value: number): string {
  const rounded = Number(value.toPrecision(3));
  return rounded !== 0 && Math.abs(rounded) < 1e-3 ? rounded.toExponential() : String(rounded);
}
