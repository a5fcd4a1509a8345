import { InputError, within, type Table } from "@is/core";
import type { StatisticChoice, StatisticInput } from "./fields.js";
import { formulaColumns, formulaTerms } from "./formula.js";
import { requireTwo, splitRows } from "./strata.js";

/** The data and their statistic as plain JSON. Rows are arranged by group, then by stratum. */
export interface SampleSpec {
  readonly statistic: StatisticChoice;
  readonly columns: readonly { readonly name: string; readonly values: readonly number[] }[];
  /** One group, or the two that are compared, each with the sizes of its strata. */
  readonly groups: readonly { readonly label: string; readonly strata: readonly number[] }[];
  readonly compare: "difference" | "ratio";
}

const PAIRS = new Map([
  ["ratio", "[numerator, denominator]"],
  ["correlation", "[x, y]"],
  ["slope", "[x, y], for the slope of y on x"],
]);

/** Takes the rows and columns that a statistic needs, and counts the rows dropped as missing. */
export function prepareSample(
  table: Table,
  input: StatisticInput,
): { sample: SampleSpec; dropped: number } {
  const { statistic, compare = "difference" } = input;
  if (input.compare !== undefined && input.group === undefined)
    throw new InputError("There are no groups to compare. Name their column with `group`.", [
      "compare",
    ]);
  const names = columnNames(table, input);
  const isDropped = new Uint8Array(table.rowCount);
  const columns = names.map((name) => readNumbers(table, name, input, isDropped));
  const groupLabels = readLabels(table, "group", input, isDropped);
  const stratumLabels = readLabels(table, "strata", input, isDropped);

  const kept: number[] = [];
  for (let row = 0; row < table.rowCount; row++) if (!isDropped[row]) kept.push(row);
  const dropped = table.rowCount - kept.length;
  const after = dropped > 0 ? ` after dropping ${dropped}` : "";
  requireTwo(kept, table.source, "data", after);
  if ("formula" in statistic) requireFiniteTerms(table, statistic.formula, names, columns, kept);

  const groups = groupLabels ? twoGroups(kept, groupLabels) : new Map([["", kept]]);
  const arranged = Array.from(groups, ([label, rows]) => {
    const group = `group ${JSON.stringify(label)}`;
    requireTwo(rows, group, "group", after);
    if (!stratumLabels) return { label, strata: [rows] };
    const strata = splitRows(rows, stratumLabels);
    const ofGroup = label && ` of ${group}`;
    for (const [name, part] of strata)
      requireTwo(part, `stratum ${JSON.stringify(name)}${ofGroup}`, "strata", after);
    return { label, strata: [...strata.values()] };
  });
  const order: number[] = [];
  for (const { strata } of arranged)
    for (const rows of strata) for (const row of rows) order.push(row);
  const sample = {
    statistic,
    columns: names.map((name, k) => ({ name, values: order.map((row) => columns[k][row]) })),
    groups: arranged.map(({ label, strata }) => ({
      label,
      strata: strata.map((rows) => rows.length),
    })),
    compare,
  };
  return { sample, dropped };
}

function columnNames(
  table: Table,
  { statistic, columns, group, strata }: StatisticInput,
): string[] {
  if ("formula" in statistic) return formulaColumns(statistic.formula, columns ?? table.names);
  const labels = [group, strata].map((name) => name && table.find(name));
  const names = columns ?? table.names.filter((name) => !labels.includes(name));
  const pair = PAIRS.get(statistic.name);
  if (names.length === (pair ? 2 : 1)) return names;
  throw new InputError(
    `The statistic ${statistic.name} takes ${pair ? "two columns" : "one column"}, not ${names.length}. ` +
      `Write columns: ${pair ?? "[x]"}, choosing from ${table.names.slice(0, 12).join(", ")}.`,
    ["columns"],
  );
}

function readNumbers(
  table: Table,
  name: string,
  { missing }: StatisticInput,
  isDropped: Uint8Array,
): Float64Array {
  const values = within(["columns"], () =>
    table.numbers(name, { missing: missing === "drop" ? "nan" : "refuse" }),
  );
  values.forEach((value, row) => {
    if (Number.isNaN(value) && missing === "drop") isDropped[row] = 1;
    else if (!Number.isFinite(value))
      throw new InputError(
        `${table.place(row, name)}: ${value} is not a finite number. Correct it or remove the row.`,
        ["data"],
      );
  });
  return values;
}

function readLabels(
  table: Table,
  field: "group" | "strata",
  input: StatisticInput,
  isDropped: Uint8Array,
): string[] | undefined {
  const name = input[field];
  if (name === undefined) return undefined;
  const labels = within([field], () => table.texts(name)).map((label) => label.trim());
  labels.forEach((label, row) => {
    if (label !== "") return;
    if (input.missing !== "drop")
      throw new InputError(
        `${table.place(row, name)}: the cell is empty. Fill it in, or set missing: drop.`,
        [field],
      );
    isDropped[row] = 1;
  });
  return labels;
}

function twoGroups(rows: readonly number[], labels: readonly string[]): Map<string, number[]> {
  const groups = splitRows(rows, labels);
  if (groups.size === 2) return groups;
  const some = [...groups.keys()].slice(0, 5).map((label) => JSON.stringify(label));
  throw new InputError(
    `A comparison needs two groups, but this column has ${groups.size}: ${some.join(", ")}${groups.size > 5 ? ", …" : ""}. ` +
      "Keep two, or use `strata` to pool them.",
    ["group"],
  );
}

function requireFiniteTerms(
  table: Table,
  formula: string,
  names: readonly string[],
  columns: readonly Float64Array[],
  rows: readonly number[],
): void {
  for (const { text, values } of formulaTerms(formula, names, columns)) {
    const row = rows.find((i) => !Number.isFinite(values[i]));
    if (row !== undefined)
      throw new InputError(
        `${table.place(row)}: ${text} is ${values[row]}, so it has no mean. Correct the row or the formula.`,
        ["statistic", "formula"],
      );
  }
}
