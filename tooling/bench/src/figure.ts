import { QUICK } from "./effort.js";

export type Goal = { readonly atLeast: number } | { readonly atMost: number };

/** One line of the report. */
export interface Figure {
  readonly name: string;
  /** The measurement, or why there is none. */
  readonly value: number | NotRun;
  readonly unit: string;
  readonly goal?: Goal;
}

export interface NotRun {
  readonly notRun: string;
}

/** The default export of a file in suites/. Figures and lines of text are printed as they come. */
export interface Suite {
  readonly title: string;
  measure(): Iterable<Figure | string> | AsyncIterable<Figure | string>;
}

export function ratio(above: number | NotRun, below: number | NotRun): number | NotRun {
  if (typeof above !== "number") return above;
  return typeof below === "number" ? above / below : below;
}

/** Undefined when there is no goal, or no measurement fit to judge. */
export function meetsGoal({ value, goal }: Figure): boolean | undefined {
  if (QUICK || !goal || typeof value !== "number") return undefined;
  return "atLeast" in goal ? value >= goal.atLeast : value <= goal.atMost;
}

export const rounded = (value: number): string => String(Number(value.toPrecision(3)));

export function formatFigure(figure: Figure): string {
  const { name, value, unit, goal } = figure;
  const label = `  ${name.padEnd(56)}`;
  if (typeof value !== "number") return `${label}not run: ${value.notRun}`;
  const measured = `${rounded(value)} ${unit}`;
  if (!goal) return label + measured;
  const wanted = "atLeast" in goal ? `≥ ${goal.atLeast}` : `≤ ${goal.atMost}`;
  const met = meetsGoal(figure);
  const outcome = met === undefined ? "not judged" : met ? "met" : "MISSED";
  return `${label}${measured.padEnd(14)}goal ${wanted.padEnd(8)}${outcome}`;
}
