import type { Estimate, Result, Verdict } from "@is/core";
import {
  explainGain,
  formatCount,
  formatError,
  formatFactor,
  formatReference,
  formatSeconds,
  groupWarnings,
  roundEstimate,
  VERDICTS,
} from "@is/report/wording";
import { alignColumns, oneLine, printable, wrap, type Style } from "./text.js";

type Named = readonly [name: string, estimate: Estimate];

/** A label and its text. A field with neither is a blank line. */
type Field = readonly [label: string, text: string];
const GAP: Field = ["", ""];

const STOPS = new Map<unknown, string>([
  ["interrupted", " (interrupted: this is the estimate so far)"],
  ["precision", " (stopped at the error asked for)"],
]);

const paintVerdict = (verdict: Verdict, style: Style): string =>
  style.paint(VERDICTS[verdict].colour, verdict);

const explainVerdict = (verdict: Verdict, style: Style): string =>
  `${paintVerdict(verdict, style)}: ${VERDICTS[verdict].meaning}`;

function describeOne([name, estimate]: Named, style: Style): Field[] {
  const { value, interval } = roundEstimate(estimate);
  const { verdict, gain, reference } = estimate;
  const error = formatError(estimate);
  return [
    [name, style.paint("bold", value)],
    ["95% interval", error ? `${interval} (standard error ${error})` : interval],
    ...(reference
      ? [[oneLine(reference.label), formatReference(reference.value, estimate)] as const]
      : []),
    ["verdict", explainVerdict(verdict, style)],
    ...describeWarnings([[name, estimate]]),
    ...(gain ? [["gain", explainGain(gain)] as const] : []),
  ];
}

function tabulate(estimates: readonly Named[], style: Style): string[] {
  const withGain = estimates.some(([, { gain }]) => gain);
  const header = [
    "",
    "value",
    "95% interval (simulation)",
    "std error",
    ...(withGain ? ["gain"] : []),
  ];
  const labels = new Set(estimates.flatMap(([, { reference }]) => reference?.label ?? []));
  const comparison = labels.size > 0 ? [oneLine([...labels].join(" or "))] : [];
  const rows = estimates.map(([name, estimate]) => {
    const { value, interval } = roundEstimate(estimate);
    const { reference, gain, verdict } = estimate;
    return [
      name,
      style.paint("bold", value),
      interval,
      formatError(estimate) ?? "-",
      ...(withGain ? [gain ? formatFactor(gain) : "-"] : []),
      ...comparison.map(() => (reference ? formatReference(reference.value, estimate) : "-")),
      paintVerdict(verdict, style),
    ];
  });
  const titles = [...header, ...comparison, "verdict"].map((title) => style.paint("dim", title));
  return alignColumns([titles, ...rows], withGain ? [1, 3, 4] : [1, 3]);
}

function describeWarnings(estimates: readonly Named[]): Field[] {
  const listed = (names: readonly string[]): string =>
    names.length === estimates.length ? "all estimates" : names.join(", ");
  return groupWarnings(estimates).flatMap(({ message, names, likewise }): Field[] => [
    ["warning", (estimates.length > 1 ? `${listed(names)}: ` : "") + printable(message)],
    ...(likewise.length > 0
      ? [["", `Likewise ${listed(likewise)}; --json has each.`] as const]
      : []),
  ]);
}

function explainTable(estimates: readonly Named[], style: Style): Field[] {
  const verdicts = (Object.keys(VERDICTS) as Verdict[]).filter((verdict) =>
    estimates.some(([, estimate]) => estimate.verdict === verdict),
  );
  const gain: Field = ["gain", "how many times as many evaluations plain Monte Carlo would need"];
  return [
    ...verdicts.map((verdict, i): Field => [i ? "" : "verdict", explainVerdict(verdict, style)]),
    ...describeWarnings(estimates),
    ...(estimates.some(([, estimate]) => estimate.gain) ? [gain] : []),
  ];
}

function describeRun(result: Result): Field[] {
  const { method, evaluations, seconds, seed, details, notes = [] } = result;
  return [
    ...notes.map((note): Field => ["note", printable(note)]),
    ["method", oneLine(method)],
    ["evaluations", formatCount(evaluations) + (STOPS.get(details.stopped) ?? "")],
    ["time", formatSeconds(seconds)],
    ["seed", oneLine(seed)],
  ];
}

function layOut(fields: readonly Field[], style: Style): string[] {
  const indent = fields.reduce((widest, [label]) => Math.max(widest, label.length + 2), 0);
  const rows = fields.flatMap(([label, text]) =>
    wrap(text, Math.max(style.width - indent, 30)).map((line, i) => [
      label && i === 0 ? style.paint("dim", label) : "",
      line,
    ]),
  );
  return alignColumns(rows);
}

/** A result for people: a few sentences for one estimate, and a table for several. */
export function formatResult(result: Result, style: Style): string {
  const estimates = Object.entries(result.estimates).map(([name, estimate]): Named => [
    oneLine(name),
    estimate,
  ]);
  const run = [GAP, ...describeRun(result)];
  if (estimates.length === 1)
    return layOut([...describeOne(estimates[0], style), ...run], style).join("\n");
  const notes = layOut([...explainTable(estimates, style), ...run], style);
  return [...tabulate(estimates, style), "", ...notes].join("\n");
}

/** A result for programs. JSON itself leaves some control characters raw. */
export const formatJson = (result: Result): string => oneLine(JSON.stringify(result));
