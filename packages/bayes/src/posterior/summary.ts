import { weightDiagnostics, withWarning, type Summary, type Tally } from "@is/core";
import { posteriorCharts } from "./charts.js";
import { correlationEstimates } from "./correlations.js";
import {
  logEvidenceEstimate,
  marginalEstimates,
  probabilityEstimate,
  withoutGain,
  type Entry,
} from "./estimates.js";
import { fitDoubt, type Doubt } from "./fit-check.js";
import type { Questions } from "./input.js";
import type { Quantities } from "./quantities.js";
import { resampledTable } from "./resampled.js";

const USUAL_LEVEL = 0.95;

/** Past this many quantities, intervals that nobody asked for would bury the table. */
const MOST_WITH_INTERVALS = 10;

const UNREACHED: Doubt = {
  verdict: "caution",
  code: "event-not-reached",
  message:
    "The pilot could not reach one side of this event, or one of the ways for it to happen, so " +
    "no draws were aimed there. Unless that part is impossible, use more samples.",
};

export interface Findings {
  readonly questions: Questions;
  readonly quantities: Quantities;
  /** What pilot work found amiss. */
  readonly doubts: readonly Doubt[];
  /** The events with a rare part that pilot work could not reach. */
  readonly unreached: readonly string[];
  readonly details: Summary["details"];
  /** For resampling. */
  readonly seed: number;
  /** What reweighting the same draws gave. */
  readonly further?: Pick<Summary, "estimates" | "notes" | "details">;
}

function intervalNote(level: number | undefined): string {
  if (level === undefined) return "For each quantity's credible interval, add level: 0.95.";
  const percent = Number((100 * level).toPrecision(12));
  return `lower@ and upper@ are the ends of equal-tailed ${percent}% credible intervals.`;
}

export function summarisePosterior(tally: Tally, findings: Findings): Summary {
  const { questions, quantities, seed, further } = findings;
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
  const doubts = [...findings.doubts, fitDoubt(tally.count, diagnostics, evidence) ?? []].flat();
  // Another prior's probability of an event rests on the same draws, so it is as much in doubt.
  const isUnreached = (key: string): boolean =>
    findings.unreached.some((name) => `${key}@`.startsWith(`probability@${name}@`));
  const judged = entries.map(([key, estimate]): Entry => [
    key,
    (isUnreached(key) ? [UNREACHED, ...doubts] : doubts).reduce(
      (all, doubt) => withWarning(all, doubt.verdict, doubt),
      withoutGain(estimate),
    ),
  ]);
  return {
    method: "population Monte Carlo, then fresh draws from a Student t mixture",
    estimates: Object.fromEntries(judged),
    diagnostics,
    details: { ...findings.details, level: level ?? null, ...further?.details },
    notes: [intervalNote(level), ...(further?.notes ?? [])],
    charts: () => posteriorCharts(tally, names, Object.fromEntries(marginals)),
    ...(resample && { tables: { resampled: () => resampledTable(tally, names, resample, seed) } }),
  };
}
