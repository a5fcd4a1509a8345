import type { Estimate, Verdict, Warning, WarningScope } from "../contracts/estimate.js";

/** A warning with its severity and its scope, as a catalogue makes it. */
export type Finding = Required<Omit<Warning, "symptomOf">>;

/** Makes the warnings of one package. */
export interface Catalogue<Code extends string> {
  (code: Code, severity: Verdict, message: string): Finding;
  readonly scopes: Readonly<Record<Code, WarningScope>>;
}

/** Lists a package's codes, each with its scope. The compiler then refuses any other code. */
export function catalogue<Code extends string>(
  scopes: Record<Code, WarningScope>,
): Catalogue<Code> {
  const make = (code: Code, severity: Verdict, message: string): Finding => ({
    code,
    message,
    severity,
    scope: scopes[code],
  });
  return Object.assign(make, { scopes });
}

const VERDICTS: readonly Verdict[] = ["ok", "caution", "unreliable"];
const SCOPES: readonly WarningScope[] = ["estimate", "output", "run"];

const worse = (a: Verdict, b: Verdict): Verdict =>
  VERDICTS.indexOf(b) > VERDICTS.indexOf(a) ? b : a;

/** Orders warnings by how far they lower a verdict. */
export const gravity = ({ severity = "caution" }: Warning): number => VERDICTS.indexOf(severity);

/** An `unreliable` value can be orders of magnitude off, and so would its gain be. */
function judged(estimate: Estimate, verdict: Verdict, warnings: readonly Warning[]): Estimate {
  const losesGain = verdict === "unreliable" && estimate.gain;
  return { ...estimate, verdict, warnings, ...(losesGain ? { gain: null } : {}) };
}

/** Adds a warning of this severity to an estimate. The verdict can only get worse. */
export function withWarning(estimate: Estimate, severity: Verdict, warning: Warning): Estimate {
  const { code, message, scope = "estimate" } = warning;
  const warnings = [...estimate.warnings, { code, message, severity, scope }];
  return judged(estimate, worse(estimate.verdict, severity), warnings);
}

/** Adds each warning that there is, at its own severity. One that states none is a `caution`. */
export function warned(
  estimate: Estimate,
  ...warnings: readonly (Warning | null | undefined | false)[]
): Estimate {
  return warnings.reduce<Estimate>(
    (judged, each) => (each ? withWarning(judged, each.severity ?? "caution", each) : judged),
    estimate,
  );
}

/**
 * Passes on to an estimate each warning of its sources whose scope reaches it. `shared` is what it
 * has in common with them: it is computed from each `estimate`, or from the draws of the same
 * `output`, or only in the same `run`. Of two warnings with one code, the graver stays.
 */
export function derive(
  estimate: Estimate,
  sources: readonly Estimate[],
  shared: WarningScope = "estimate",
): Estimate {
  const warnings = [...estimate.warnings];
  let { verdict } = estimate;
  for (const source of sources) {
    if (shared === "estimate") verdict = worse(verdict, source.verdict);
    for (const warning of source.warnings) {
      const { code, severity = source.verdict, scope = "estimate" } = warning;
      if (SCOPES.indexOf(scope) < SCOPES.indexOf(shared)) continue;
      verdict = worse(verdict, severity);
      const twin = warnings.findIndex((other) => other.code === code);
      const known = warnings[twin]?.severity ?? estimate.verdict;
      if (twin < 0) warnings.push(warning);
      else if (worse(known, severity) !== known) warnings[twin] = warning;
    }
  }
  return judged(estimate, verdict, warnings);
}

/** The remedy for wild weights. Many problems choose their own proposal, so it cannot assume one. */
export const WIDEN =
  "If you set the proposal, widen it or use method: auto. If the run chose it, use more " +
  "samples, so that it learns a better one.";

/** A number for a message, to three digits. */
export function shown(value: number): string {
  const rounded = Number(value.toPrecision(3));
  return rounded !== 0 && Math.abs(rounded) < 1e-3 ? rounded.toExponential() : String(rounded);
}
