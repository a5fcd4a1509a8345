import type { Estimate, Verdict } from "./contracts/estimate.js";
import { catalogue, warned, type Finding } from "./diagnostics/verdict.js";

export const warning = /* @__PURE__ */ catalogue({
  "no-draws": "run",
  "stopped-in-pilot": "run",
  "constant-output": "output",
  "missed-support": "output",
  "no-hits": "output",
  "no-support": "output",
  "second-opinion": "output",
  atom: "estimate",
  "cannot-tell": "estimate",
  "density-edge": "estimate",
  "estimator-bias": "estimate",
  "far-from-regression": "estimate",
  "far-target": "estimate",
  "few-effective-draws": "estimate",
  "heavy-tail": "estimate",
  "last-atom": "estimate",
  "mean-weight": "estimate",
  "narrow-interval": "estimate",
  "no-bound": "estimate",
  "no-error-bar": "estimate",
  "no-solution": "estimate",
  "no-value": "estimate",
  "out-of-range": "estimate",
  "pareto-k": "estimate",
  "precision-not-reached": "estimate",
  "quantile-out-of-reach": "estimate",
  skewed: "estimate",
  "smoothing-bias": "estimate",
  "unchecked-scenario": "estimate",
});

export type Code = keyof typeof warning.scopes;

/** The estimate with one more of core's warnings. */
export const flagged = (
  estimate: Estimate,
  code: Code,
  severity: Verdict,
  message: string,
): Estimate => warned(estimate, warning(code, severity, message));

/** A warning for a `Fit`, which gives its severity as `verdict`. */
export function fitWarning(
  code: Code,
  verdict: "caution" | "unreliable",
  message: string,
): Finding & { verdict: typeof verdict } {
  return { ...warning(code, verdict, message), verdict };
}
