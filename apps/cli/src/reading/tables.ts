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

/** The values that `keys` name. A key such as `models.*` names each entry of a mapping. */
function placesOf(
  fields: ProblemFile["fields"],
  keys: readonly string[],
): { at: string[]; value: unknown }[] {
  return keys.flatMap((pattern) => {
    const key = pattern.replace(/\.\*$/, "");
    if (!Object.hasOwn(fields, key)) return [];
    const field = fields[key];
    if (key === pattern) return [{ at: [key], value: field }];
    if (typeof field !== "object" || field === null || Array.isArray(field)) return [];
    return Object.entries(field).map(([name, value]) => ({ at: [key, name], value }));
  });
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

  async function loadAll(value: unknown, at: Path): Promise<unknown> {
    if (!Array.isArray(value)) return load(value, at);
    const items: unknown[] = [];
    for (const [index, item] of value.entries()) items.push(await load(item, [...at, index]));
    return items;
  }

  const loaded = { ...fields };
  for (const { at, value } of placesOf(fields, keys)) {
    const [key, name] = at;
    const tables = await loadAll(value, at);
    loaded[key] = name === undefined ? tables : { ...(loaded[key] as object), [name]: tables };
  }
  return loaded;
}

/** The paths of the data files that `keys` name. */
export function tableFiles(
  { fields, folder }: ProblemFile,
  keys: readonly string[] = [],
): string[] {
  return placesOf(fields, keys)
    .flatMap(({ value }) => value)
    .map((value) => (isReference(value) ? value.file : value))
    .flatMap((name) => (typeof name === "string" ? [resolve(folder, name)] : []));
}
