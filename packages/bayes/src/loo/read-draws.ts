import { InputError, suggest, type Table } from "@is/core";
import { firstDraw, isFromStan } from "./cmdstan.js";
import type { Columns, Draws } from "./input.js";
import type { LooDraws } from "./pointwise.js";

export interface ReadDraws extends LooDraws {
  /** Each observation's index as its column gives it, such as "3" or "2.1". */
  readonly labels: readonly string[];
  readonly warmUp: number;
}

const INDEX = /^(?:\.(\d+(?:\.\d+)*)|\[(\d+(?:, ?\d+)*)\])$/;

/** The columns `variable.1` or `variable[1]`, in Stan's order: the first index runs fastest. */
function columnsOf(table: Table, variable: string): { name: string; label: string }[] {
  const found = table.names.flatMap((name) => {
    const match = name.startsWith(variable) ? INDEX.exec(name.slice(variable.length)) : null;
    return match ? [{ name, index: (match[1] ?? match[2]).split(/[.,]/).map(Number) }] : [];
  });
  if (found.length === 0) {
    const stems = new Set(table.names.map((name) => name.replace(/[.[]\d.*/, "")));
    throw new InputError(
      `${table.source} has no columns ${variable}.1, ${variable}.2 and so on. Give one for each ` +
        `observation, or their common name as variable. ${suggest(variable, [...stems])}`,
    );
  }
  const order = (a: number[], b: number[]): number =>
    a.map((value, axis) => value - b[axis]).findLast(Boolean) ?? 0;
  return found
    .sort((a, b) => order(a.index, b.index))
    .map(({ name, index }) => ({ name, label: index.join(".") }));
}

const chainColumn = (table: Table): string | undefined => table.find(".chain", "chain");

/** The rows of each chain in a table, without warm-up. */
function chainsOf(table: Table): number[][] {
  const column = chainColumn(table);
  const labels = column === undefined ? [] : table.texts(column);
  const chains = new Map<string | undefined, number[]>();
  for (let row = firstDraw(table); row < table.rowCount; row++) {
    const chain = chains.get(labels[row]);
    if (chain) chain.push(row);
    else chains.set(labels[row], [row]);
  }
  return [...chains.values()];
}

function fromTables(tables: readonly Table[], variable: string): ReadDraws {
  const parts = tables.map((table) => {
    const chains = chainsOf(table);
    return { table, chains, rows: chains.flat(), columns: columnsOf(table, variable) };
  });
  const labels = parts[0].columns.map(({ label }) => label);
  const odd = parts.find(
    ({ columns }) => columns.map(({ label }) => label).join() !== labels.join(),
  );
  if (odd)
    throw new InputError(
      `${odd.table.source} has other columns of ${variable} (${odd.columns.length}) than ` +
        `${tables[0].source} (${labels.length}). Give chains of one model and one data set.`,
    );
  const lengths = parts.flatMap(({ chains }) => chains.map(({ length }) => length));
  const joined = new Float64Array(lengths.reduce((a, b) => a + b));
  const isChained = tables.length > 1 || isFromStan(tables[0]) || chainColumn(tables[0]);
  return {
    labels,
    observations: labels.length,
    chains: isChained ? lengths : undefined,
    warmUp: tables.reduce((sum, { rowCount }) => sum + rowCount, 0) - joined.length,
    logLikelihood(observation) {
      let draw = 0;
      for (const { table, rows, columns } of parts) {
        const { name } = columns[observation];
        const values = table.numbers(name, { missing: "nan" });
        for (const row of rows) {
          if (!Number.isFinite(values[row]))
            throw new InputError(
              `${table.place(row, name)}: the log likelihood is "${table.texts(name)[row]}". ` +
                "It must be a finite number at every posterior draw: check how it is computed.",
            );
          joined[draw++] = values[row];
        }
      }
      return joined;
    },
  };
}

function fromColumns({ logLikelihood, chains }: Columns): ReadDraws {
  const { length } = logLikelihood[0];
  if (chains !== undefined && length % chains !== 0)
    throw new InputError(`${length} draws do not make ${chains} chains of one length.`, ["chains"]);
  return {
    labels: logLikelihood.map((_, i) => String(i + 1)),
    observations: logLikelihood.length,
    chains:
      chains === undefined ? undefined : Array.from({ length: chains }, () => length / chains),
    warmUp: 0,
    logLikelihood: (observation) => logLikelihood[observation],
  };
}

/** The pointwise log likelihoods, from whichever form the draws have. */
export function readDraws(draws: Draws, variable = "log_lik"): ReadDraws {
  if (Array.isArray(draws)) return fromTables(draws, variable);
  return "logLikelihood" in draws ? fromColumns(draws) : fromTables([draws], variable);
}
