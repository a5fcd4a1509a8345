import { formatCount, formatFactor, formatPercent, formatSeconds } from "@is/report/wording";
import { alignColumns, oneLine } from "../printing/text.js";
import type { Figures } from "./earlier.js";
import type { Measurement } from "./measure.js";

export interface Row extends Measurement {
  /** Only with `--compare`, and null for a case that the earlier run lacks. */
  readonly earlier?: Figures | null;
}

const TITLES = ["case", "error", "std error", "evaluations", "time", "memory", "gain", "verdict"];
const NUMERIC_COLUMNS = [1, 2, 3, 4, 5, 6];

const percent = (share: number | null): string => (share === null ? "-" : formatPercent(share));

function cellsOf(row: Row): string[] {
  function ratio(figure: keyof Figures): string {
    const [now, before] = [row[figure], row.earlier?.[figure]];
    if (now === null || !before) return "";
    const factor = now / before;
    return ` (${factor >= 0.1 && factor < 10 ? factor.toFixed(2) : formatFactor(factor)}×)`;
  }
  return [
    oneLine(row.name) + (row.earlier === null ? " (new)" : ""),
    percent(row.error) + ratio("error"),
    percent(row.stdError),
    formatCount(row.evaluations) + ratio("evaluations"),
    formatSeconds(row.seconds) + ratio("seconds"),
    `${Math.round(row.peakMegabytes)} MB${ratio("peakMegabytes")}`,
    row.gain === null ? "-" : formatFactor(row.gain),
    row.verdict,
  ];
}

export function formatTable(rows: readonly Row[]): string {
  const lines = alignColumns([TITLES, ...rows.map(cellsOf)], NUMERIC_COLUMNS);
  if (rows.some(({ earlier }) => earlier))
    lines.push("", "In brackets: this run's figure over the earlier one.");
  return lines.join("\n");
}
