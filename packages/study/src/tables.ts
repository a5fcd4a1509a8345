import { InputError, parseInput, type Path, type Table } from "@is/core";
import { isRecord } from "./yaml.js";

/** Gives the bytes of a data file, by the name that the problem file calls it. */
export type ReadFile = (name: string) => Uint8Array | Promise<Uint8Array>;

type Fields = Record<string, unknown>;

interface FileReference {
  readonly file: string;
}

/** Inline columns may include one named `file`, but that is a list. */
const isReference = (value: unknown): value is FileReference =>
  isRecord(value) && typeof value.file === "string";

const noFiles: ReadFile = () => {
  throw new Error("No file can be read here. Write the columns inline, or pass `readFile`.");
};

async function bytesOf(name: string, readFile: ReadFile): Promise<Uint8Array> {
  try {
    return await readFile(name);
  } catch (error) {
    throw new InputError(`${name}: ${error instanceof Error ? error.message : String(error)}`);
  }
}

async function read(
  { file, ...stated }: FileReference,
  readFile: ReadFile,
  at: Path,
): Promise<Table> {
  const { readOptionsSchema, readTable } = await import("@is/tables/read");
  try {
    const options = parseInput(readOptionsSchema, stated);
    return await readTable(await bytesOf(file, readFile), file, options);
  } catch (error) {
    if (error instanceof InputError) throw new InputError(error.message, [...at, ...error.path]);
    throw error;
  }
}

/** Puts a table in place of each data file that `keys` name. `models.*` names a mapping's entries. */
export async function withTables(
  fields: Fields,
  keys: readonly string[] = [],
  readFile = noFiles,
): Promise<{ fields: Fields; dataFiles: string[] }> {
  const dataFiles: string[] = [];

  async function load(value: unknown, at: Path): Promise<unknown> {
    const reference = typeof value === "string" ? { file: value } : value;
    if (!isReference(reference)) return value;
    dataFiles.push(reference.file);
    return read(reference, readFile, at);
  }

  async function loadAll(value: unknown, at: Path): Promise<unknown> {
    if (!Array.isArray(value)) return load(value, at);
    const items: unknown[] = [];
    for (const [index, item] of value.entries()) items.push(await load(item, [...at, index]));
    return items;
  }

  const loaded = { ...fields };
  for (const pattern of keys) {
    const key = pattern.replace(/\.\*$/, "");
    if (!Object.hasOwn(fields, key)) continue;
    const field = fields[key];
    if (key === pattern) loaded[key] = await loadAll(field, [key]);
    else if (isRecord(field))
      for (const [name, value] of Object.entries(field))
        loaded[key] = { ...(loaded[key] as Fields), [name]: await loadAll(value, [key, name]) };
  }
  return { fields: loaded, dataFiles };
}
