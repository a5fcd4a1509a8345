import { meanOf } from "@is/math";
import type { Row } from "./run.js";

/** Counts of estimates, and their typical error. */
export interface Figures {
  readonly estimates: number;
  readonly ok: number;
  /** Called ok, with an interval that covers. */
  readonly covered: number;
  readonly silent: number;
  readonly errors: number;
  /** The geometric mean of the relative errors, whatever the verdicts. */
  readonly typicalError: number;
}

export function figuresOf(rows: readonly Row[]): Figures {
  const ok = rows.filter(({ verdict }) => verdict === "ok");
  return {
    estimates: rows.length,
    ok: ok.length,
    covered: ok.filter(({ covers }) => covers).length,
    silent: ok.filter(({ isSilentMiss }) => isSilentMiss).length,
    errors: rows.filter(({ verdict }) => verdict === "error").length,
    typicalError: Math.exp(meanOf(rows.map(({ relativeError }) => Math.log(relativeError)))),
  };
}

/** The figures for each label, in the order in which the labels first appear. */
export function figuresBy(
  rows: readonly Row[],
  labelOf: (row: Row) => string,
): Map<string, Figures> {
  const labels = [...new Set(rows.map(labelOf))];
  return new Map(
    labels.map((label) => [label, figuresOf(rows.filter((row) => labelOf(row) === label))]),
  );
}

export const percent = (part: number, whole: number): string =>
  whole > 0 ? `${((100 * part) / whole).toFixed(1)}%` : "-";

/** A table in Markdown, whose first column has this heading. */
export function tableOf(heading: string, figures: ReadonlyMap<string, Figures>): string {
  const header = [
    heading,
    "Estimates",
    "ok",
    "Coverage",
    "Silent misses",
    "Errors",
    "Typical error",
  ];
  const body = [...figures].map(
    ([label, { estimates, ok, covered, silent, errors, typicalError }]) =>
      [
        label,
        estimates,
        percent(ok, estimates),
        percent(covered, ok),
        silent,
        errors,
        `${Number((100 * typicalError).toPrecision(2))}%`,
      ].map(String),
  );
  const widths = header.map((title, i) =>
    Math.max(title.length, ...body.map((cells) => cells[i].length)),
  );
  return [header, widths.map((width) => "-".repeat(width)), ...body]
    .map((cells) => `| ${cells.map((cell, i) => cell.padEnd(widths[i])).join(" | ")} |`)
    .join("\n");
}

/** What went wrong in a silent miss or an error, and the command that runs it again. */
export function describeMiss(row: Row): string {
  const { seed, family, index, mode, estimate, value, stdError, truth, message } = row;
  const found =
    message ??
    `${estimate} is ${truth.toPrecision(5)}, but was ok at ${value?.toPrecision(5)} ± ${stdError?.toPrecision(2)}`;
  const word = /^[\w./-]+$/.test(seed) ? seed : `'${seed.replaceAll("'", "'\\''")}'`;
  return `${found}\n  npm run calibrate -- --seed=${word} --families ${family} --index ${index} --modes ${mode}`;
}
