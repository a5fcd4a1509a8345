import { InputError, suggest, type Table } from "@is/core";
import { firstDraw, fitOf, hidesWarmUp, isFromStan, promisedDraws } from "./cmdstan.js";
import type { Columns, Draws, LooInput } from "./input.js";
import type { LooDraws } from "./pointwise.js";

export interface ReadDraws extends LooDraws {
  /** Each observation's index as its column gives it, such as "3" or "2.1". */
  readonly labels: readonly string[];
  readonly warmUp: number;
  /** The files that may begin with warm-up that is not marked. */
  readonly unmarked: readonly string[];
  /** The files that hold fewer draws than they promise, each with both numbers. */
  readonly cutOff: readonly string[];
}

type Reading = Pick<LooInput, "variable" | "warmUp">;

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

/** The rows of each chain in a table, from row `first` on. */
function chainsOf(table: Table, first: number): number[][] {
  const column = chainColumn(table);
  const labels = column === undefined ? [] : table.texts(column);
  const chains = new Map<string | undefined, number[]>();
  for (let row = first; row < table.rowCount; row++) {
    const chain = chains.get(labels[row]);
    if (chain) chain.push(row);
    else chains.set(labels[row], [row]);
  }
  return [...chains.values()];
}

function without(warmUp: number, chain: number[], { source }: Table): number[] {
  if (warmUp < chain.length) return chain.slice(warmUp);
  throw new InputError(
    `A chain in ${source} has ${chain.length} rows, and warmUp drops ${warmUp}. Give a smaller warmUp.`,
  );
}

function fromTables(given: readonly Table[], { variable = "log_lik", warmUp }: Reading): ReadDraws {
  // A fit that is listed beside its generated quantities is there for its header alone.
  const fits = new Map(given.map((table) => [table, fitOf(table, given)]));
  const tables = given.filter((table) => ![...fits.values()].includes(table));
  const parts = tables.map((table) => {
    const fit = fits.get(table);
    const first = firstDraw(table, fit);
    const chains = chainsOf(table, first).map((chain) =>
      first > 0 ? chain : without(warmUp ?? 0, chain, table),
    );
    const [rows, promised = 0] = [chains.flat(), promisedDraws(fit ?? table)];
    const isUnmarked = warmUp === undefined && !fit && first === 0 && hidesWarmUp(table);
    return { table, chains, rows, promised, isUnmarked, columns: columnsOf(table, variable) };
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
    unmarked: parts.flatMap(({ table, isUnmarked }) => (isUnmarked ? [table.source] : [])),
    cutOff: parts
      .filter(({ rows, promised }) => rows.length < promised)
      .map(({ table, rows, promised }) => `${table.source} (${rows.length} of ${promised})`),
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
    unmarked: [],
    cutOff: [],
    logLikelihood: (observation) => logLikelihood[observation],
  };
}

/** The pointwise log likelihoods, from whichever form the draws have. */
export function readDraws(draws: Draws, reading: Reading): ReadDraws {
  if (Array.isArray(draws)) return fromTables(draws, reading);
  if (!("logLikelihood" in draws)) return fromTables([draws], reading);
  if (!reading.warmUp) return fromColumns(draws);
  throw new InputError("warmUp applies to tables. Leave the warm-up out of these columns.");
}
