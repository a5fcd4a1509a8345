import type { Warning } from "../contracts/estimate.js";
import { gravity } from "./verdict.js";

/**
 * The warnings that all mean "too few draws lie where the answer is made". An earlier one knows
 * more of the reason than a later one, so its remedy is the one to follow.
 */
const SIGNS_OF_POOR_DRAWS: readonly string[] = [
  // Nothing was seen, or the draws were made for another target.
  "no-hits",
  "far-target",
  "heavy-reweighting",
  // The method knows what went wrong.
  "funnel",
  "collapse",
  "short-run",
  "many-modes",
  "unsearched",
  "thin-pilot",
  "poor-proposal",
  "unsettled-fit",
  "target-not-reached",
  "event-not-reached",
  "untilted-branch",
  "partition-too-thin",
  "poor-fit",
  // The proposal misses a region.
  "unfitted-mode",
  "second-opinion",
  "mean-weight",
  "pareto-k",
  "heavy-tail",
  "estimator-bias",
  "out-of-range",
  // The proposal may be sound, and the run too short.
  "few-effective-draws",
  "skewed",
  "quantile-out-of-reach",
  "last-atom",
  "cannot-tell",
  "far-from-regression",
  "no-error-bar",
  "unchecked-modes",
  "unchecked-scenario",
];

const rankOf = ({ code }: Warning): number => SIGNS_OF_POOR_DRAWS.indexOf(code);

/** A message gives its evidence in its first sentence. */
const evidenceOf = ({ message }: Warning): string => message.split(/(?<=\.) (?=[A-Z])/, 1)[0];

/**
 * Leaves one remedy for one cause. The warning that best explains the others comes first, and the
 * others keep their codes and evidence, as its symptoms.
 */
export function byCause(warnings: readonly Warning[]): readonly Warning[] {
  const signs = warnings.filter((each) => rankOf(each) >= 0).sort((a, b) => rankOf(a) - rankOf(b));
  if (signs.length < 2) return warnings;
  const [cause, ...symptoms] = signs;
  // The one message that is printed must account for the verdict.
  const gravest = signs.reduce((most, each) => (gravity(each) > gravity(most) ? each : most));
  const message = gravest === cause ? cause.message : `${evidenceOf(gravest)} ${cause.message}`;
  return [
    { ...cause, message },
    ...symptoms.map((each) => ({ ...each, message: evidenceOf(each), symptomOf: cause.code })),
    ...warnings.filter((each) => rankOf(each) < 0),
  ];
}
