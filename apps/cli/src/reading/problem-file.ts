import { dirname, resolve } from "node:path";
import { parseProblemFile as parse, type ProblemFile, type ReadFile } from "@is/study";
import { displayName, readBytes, readText } from "./text.js";

const MOST_BYTES = 4 * 2 ** 20;

export interface LocalFile extends ProblemFile {
  /** The folder that the names of data files and code are relative to. */
  readonly folder: string;
  readonly readFile: ReadFile;
}

export function parseProblemFile(text: string, fileName: string, folder: string): LocalFile {
  async function readFile(name: string): Promise<Uint8Array> {
    const { MOST_TABLE_BYTES } = await import("@is/tables/read");
    const path = resolve(folder, name);
    const ifAbsent = `It was looked for at ${path}; a name is relative to the problem file.`;
    return readBytes(path, MOST_TABLE_BYTES, ifAbsent);
  }
  return { ...parse(text, fileName), folder, readFile };
}

export async function readProblemFile(path: string): Promise<LocalFile> {
  return parseProblemFile(await readText(path, MOST_BYTES), displayName(path), dirname(path));
}
