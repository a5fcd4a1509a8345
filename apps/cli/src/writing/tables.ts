import type { Result } from "@is/core";
import { Refusal } from "@is/study/refusal";
import { toCsv } from "@is/tables";
import type { TableRequest } from "../flags.js";
import { checkDestination, writeWhole, type Destination } from "./destination.js";

/** Endings that promise something other than CSV, and `-`, as standard output holds the result. */
const NOT_CSV = /\.(xlsx?|ods|tsv|json|ya?ml|parquet|gz|zip)$|^-$/i;

/** Checks where the tables are to go, before any work is done, and returns what writes them. */
export async function prepareTables(
  requests: readonly TableRequest[],
  inputs: readonly string[],
  runs: number,
): Promise<(result: Result) => Promise<void>> {
  const wanted: (Destination & TableRequest)[] = [];
  for (const request of requests) {
    const { path, flag } = request;
    const refuse = (message: string): Refusal => new Refusal(message, { field: flag });
    if (runs > 1) throw refuse("A file holds the table of one run. Drop --repeat.");
    if (NOT_CSV.test(path))
      throw refuse(`Tables are written as CSV files; got ${path}. Give a name that ends in .csv.`);
    const destination = await checkDestination(path, flag, inputs);
    if (wanted.some(({ target }) => target === destination.target))
      throw refuse(`${path} is named twice. Give each table a file of its own.`);
    wanted.push({ ...request, ...destination });
  }

  return async ({ tables = {}, evaluations }) => {
    // A misspelt name must not cost the user the other tables of a long run.
    const isOffered = ({ name }: TableRequest): boolean => Object.hasOwn(tables, name);
    for (const one of wanted.filter(isOffered)) await writeWhole(one, toCsv(tables[one.name]()));
    const offered = new Set([...Object.keys(tables), ...(evaluations > 0 ? ["draws"] : [])]);
    const unknown = wanted.find((one) => !isOffered(one));
    if (unknown)
      throw new Refusal(
        `This run has no table "${unknown.name}". It offers: ${[...offered].join(", ") || "none"}.`,
        { field: unknown.flag },
      );
  };
}
