import { warned, weightDiagnostics, type Summary, type Tally } from "@is/core";
import { warning } from "../warnings.js";
import { posteriorCharts } from "./charts.js";
import { correlationEstimates } from "./correlations.js";
import {
  logEvidenceEstimate,
  marginalEstimates,
  probabilityEstimate,
  type Entry,
} from "./estimates.js";
import { fitDoubt } from "./fit-check.js";
import type { Learnt } from "./plan.js";
import { compileQuantities, type NamedPosterior, type Quantities } from "./quantities.js";
import { resampledTable } from "./resampled.js";

const USUAL_LEVEL = 0.95;

/** Past this many quantities, intervals that nobody asked for would bury the table. */
const MOST_WITH_INTERVALS = 10;

const UNREACHED =
  "The pilot could not reach one side of this event, or one of the ways for it to happen, so " +
  "no draws were aimed there. Unless that part is impossible, use more samples.";

const UNREAD =
  "Code cannot be read for its branches, so a narrow mode far from the others could be missed " +
  "with no warning. A mixture written as a formula has each of its terms searched.";

function intervalNote(level: number | undefined): string {
  if (level === undefined) return "For each quantity's credible interval, add level: 0.95.";
  const percent = Number((100 * level).toPrecision(12));
  return `lower@ and upper@ are the ends of equal-tailed ${percent}% credible intervals.`;
}

/** `reweigh` gives what other weights on the same draws add. */
export function summarisePosterior(
  { scope, isFormula }: NamedPosterior,
  learnt: Learnt,
  tally: Tally,
  reweigh?: (quantities: Quantities) => Pick<Summary, "estimates" | "notes" | "details">,
): Summary {
  const { questions, seed } = learnt;
  const quantities = compileQuantities(questions, scope);
  const further = reweigh?.(quantities);
  const { names, events } = quantities;
  const { quantiles = [], resample } = questions;
  const level = questions.level ?? (names.length <= MOST_WITH_INTERVALS ? USUAL_LEVEL : undefined);

  const marginals = names.flatMap((name) => marginalEstimates(tally, name, level, quantiles));
  const evidence = logEvidenceEstimate(tally);
  const entries: Entry[] = [
    ...marginals,
    ...correlationEstimates(tally, quantities, new Map(marginals)),
    ...events.map(({ name }): Entry => [`probability@${name}`, probabilityEstimate(tally, name)]),
    ["logEvidence", evidence],
    ...Object.entries(further?.estimates ?? {}),
  ];

  const diagnostics = weightDiagnostics(tally);
  const doubts = [...learnt.doubts, fitDoubt(tally.count, diagnostics, evidence)];
  // Another prior's probability of an event rests on the same draws, so it is as much in doubt.
  const isUnreached = (key: string): boolean =>
    learnt.unreached.some((name) => `${key}@`.startsWith(`probability@${name}@`));
  const unreached = warning("event-not-reached", "caution", UNREACHED);
  // Plain sampling of a posterior is not on offer, so there is nothing to gain over.
  const judged = entries.map(([key, { gain: _gain, ...estimate }]): Entry => [
    key,
    warned(estimate, isUnreached(key) && unreached, ...doubts),
  ]);
  return {
    method: "population Monte Carlo, then fresh draws from a Student t mixture",
    estimates: Object.fromEntries(judged),
    diagnostics,
    details: { ...learnt.details, level: level ?? null, ...further?.details },
    notes: [intervalNote(level), ...(isFormula ? [] : [UNREAD]), ...(further?.notes ?? [])],
    charts: () => posteriorCharts(tally, names, Object.fromEntries(marginals)),
    ...(resample && { tables: { resampled: () => resampledTable(tally, names, resample, seed) } }),
  };
}
