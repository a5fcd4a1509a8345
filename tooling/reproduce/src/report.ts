import { hasFailed, type Judged } from "./judge.js";
import type { Table } from "./table.js";

const HEADINGS = ["", "printed", "true", "ours", "std error", "z", "result", "notes"];

function figure(value: number | null | undefined, digits: number): string {
  if (value === null || value === undefined) return "";
  const size = Math.abs(value);
  if (size > 0 && (size < 1e-3 || size >= 1e6)) return value.toExponential(digits - 1);
  return String(Number(value.toPrecision(digits)));
}

function aligned(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, j) => Math.max(...rows.map((row) => row[j].length)));
  return rows.map((row) =>
    `  ${row.map((text, j) => text.padEnd(widths[j])).join("  ")}`.trimEnd(),
  );
}

function remarksOn({ cell }: Judged): string[] {
  return [
    cell.truth && `True value: ${cell.truth.how}.`,
    cell.note,
    "untested" in cell ? `Not tested: ${cell.untested}` : undefined,
  ].filter((remark) => remark !== undefined);
}

/** Printed, true and our values side by side, with each distinct remark as a footnote. */
export function formatTable(name: string, table: Table, results: readonly Judged[]): string {
  const footnotes = [...new Set(results.flatMap(remarksOn))];
  const rows = results.map((result) => {
    const { cell, outcome, deviations } = result;
    const marks = remarksOn(result).map((remark) => `[${footnotes.indexOf(remark) + 1}]`);
    return [
      cell.label,
      cell.printed ?? "",
      figure(cell.truth?.value, 5),
      figure(cell.ours?.value, 5),
      figure(cell.ours?.stdError, 2),
      deviations?.toFixed(1) ?? "",
      hasFailed(result) ? outcome.toUpperCase() : outcome,
      marks.join(""),
    ];
  });
  return [
    `${table.title} (${name})`,
    table.setup,
    "",
    ...aligned([HEADINGS, ...rows]),
    "",
    ...footnotes.map((remark, k) => `  [${k + 1}] ${remark}`),
    "",
  ].join("\n");
}

export function formatSummary(results: readonly Judged[]): string {
  const count = (wanted: Judged["outcome"]) =>
    results.filter(({ outcome }) => outcome === wanted).length;
  return (
    `${results.length} cells: ${count("ok")} match, ${count("miss")} miss, ` +
    `${count("imprecise")} too imprecise, ${count("not tested")} not tested.`
  );
}
