import { readdirSync } from "node:fs";
import { extname, join, parse } from "node:path";
import { pathToFileURL } from "node:url";
import { judge, type Judged } from "./judge.js";
import type { Table } from "./table.js";

/** A quick run does this many times less work, so its errors may be four times as large. */
const QUICK_SAVING = 16;

/** The sources are listed, since a build leaves the output of a deleted table behind. */
export function tableNames(): string[] {
  return readdirSync(join(import.meta.dirname, "../src/tables"))
    .filter((file) => file.endsWith(".ts") && !file.endsWith(".test.ts"))
    .map((file) => parse(file).name)
    .toSorted((a, b) => a.localeCompare(b, "en", { numeric: true }));
}

export async function loadTable(name: string): Promise<Table> {
  const file = join(import.meta.dirname, "tables", name + extname(import.meta.filename));
  const { table }: { table?: Table } = await import(pathToFileURL(file).href);
  if (table) return table;
  throw new Error(`src/tables/${name}.ts exports no "table". Keep shared code in src/models.`);
}

export async function reproduce(
  name: string,
  { quick, seed }: { readonly quick: boolean; readonly seed: string },
): Promise<Judged[]> {
  const table = await loadTable(name);
  const saving = quick ? QUICK_SAVING : 1;
  const work = (full: number) => Math.ceil(full / saving);
  const cells = await table.compute({ seed: `${seed}/${name}`, work });
  if (cells.length === 0) throw new Error(`The table ${name} has no cells.`);
  return cells.map((cell) => judge(cell, saving));
}
