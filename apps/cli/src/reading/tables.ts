import { resolve } from "node:path";
import { InputError, parseInput, type Path, type Table } from "@is/core";
import { Refusal } from "../refusal.js";
import type { ProblemFile } from "./problem-file.js";
import { readBytes } from "./text.js";

interface FileReference {
  readonly file: string;
}

/** Inline columns may include one named `file`, but that is a list. */
const isReference = (value: unknown): value is FileReference =>
  typeof value === "object" && value !== null && "file" in value && typeof value.file === "string";

async function read({ file, ...stated }: FileReference, folder: string, at: Path): Promise<Table> {
  const { MOST_TABLE_BYTES, readOptionsSchema, readTable } = await import("@is/tables/read");
  const path = resolve(folder, file);
  try {
    const options = parseInput(readOptionsSchema, stated);
    const ifAbsent = `It was looked for at ${path}; a name is relative to the problem file.`;
    return await readTable(await readBytes(path, MOST_TABLE_BYTES, ifAbsent), file, options);
  } catch (error) {
    if (error instanceof Refusal) throw new InputError(`${file}: ${error.message}`, at);
    if (error instanceof InputError) throw new InputError(error.message, [...at, ...error.path]);
    throw error;
  }
}

/** The fields of a problem file, with a table in place of each data file that `keys` name. */
export async function withTables(
  { fields, folder }: ProblemFile,
  keys: readonly string[] = [],
): Promise<Record<string, unknown>> {
  async function load(value: unknown, at: Path): Promise<unknown> {
    if (typeof value === "string") return read({ file: value }, folder, at);
    return isReference(value) ? read(value, folder, at) : value;
  }

  const loaded = { ...fields };
  for (const key of keys.filter((name) => Object.hasOwn(fields, name))) {
    const value = fields[key];
    if (Array.isArray(value)) {
      const items: unknown[] = [];
      for (const [index, item] of value.entries()) items.push(await load(item, [key, index]));
      loaded[key] = items;
    } else loaded[key] = await load(value, [key]);
  }
  return loaded;
}

/** The paths of the data files that `keys` name. */
export function tableFiles(
  { fields, folder }: ProblemFile,
  keys: readonly string[] = [],
): string[] {
  return keys
    .flatMap((key) => fields[key])
    .map((value) => (isReference(value) ? value.file : value))
    .flatMap((name) => (typeof name === "string" ? [resolve(folder, name)] : []));
}
