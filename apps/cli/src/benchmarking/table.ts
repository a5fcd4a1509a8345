import { readFileSync } from "node:fs";
import { formatCount, formatFactor, formatPercent, formatSeconds } from "@is/report/wording";
import { alignColumns, oneLine } from "../printing/text.js";
import { Refusal } from "../refusal.js";
import type { Measurement } from "./measure.js";

/** The seconds of each case in a file that `is bench --json` wrote. */
export function readEarlier(path: string): Map<string, number> {
  try {
    const { format, cases } = JSON.parse(readFileSync(path, "utf8")) as {
      format: unknown;
      cases: Measurement[];
    };
    if (format !== 1 || !cases.every(({ seconds }) => seconds > 0))
      throw new Error("it is not a benchmark of format 1");
    return new Map(cases.map(({ name, seconds }) => [name, seconds]));
  } catch (error) {
    throw new Refusal(
      `${path} cannot be used (${(error as Error).message}). Name a file that is bench --json wrote.`,
      { field: "--compare" },
    );
  }
}

export function formatTable(rows: readonly Measurement[], earlier?: Map<string, number>): string {
  const change = ({ name, seconds }: Measurement): string[] => {
    if (!earlier) return [];
    const before = earlier.get(name);
    return [before ? `${(seconds / before).toFixed(2)}×` : "new"];
  };
  const header = ["case", "error", "evaluations", "time", "memory", "gain", "verdict"];
  const lines = rows.map((row) => [
    oneLine(row.name),
    row.error === null ? "-" : row.error < 1e-6 ? "< 0.0001%" : formatPercent(row.error),
    formatCount(row.evaluations),
    formatSeconds(row.seconds),
    `${Math.round(row.peakMegabytes)} MB`,
    row.gain === null ? "-" : formatFactor(row.gain),
    row.ok ? "ok" : "flagged",
    ...change(row),
  ]);
  const titles = earlier ? [...header, "time against earlier"] : header;
  return alignColumns([titles, ...lines], [1, 2, 3, 4, 5]).join("\n");
}
