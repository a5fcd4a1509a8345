import { createReadStream } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { Refusal } from "@is/study/refusal";
import { decodeText } from "@is/tables/text";

const REASONS = new Map<unknown, string>([
  ["ENOTDIR", "There is no such file: part of the path is not a folder. Check the path."],
  ["EISDIR", "This is a folder. Name a file inside it."],
  ["EACCES", "You may not read this file. Check its permissions."],
]);

export const displayName = (path: string): string => (path === "-" ? "standard input" : path);

/** Pipes and devices have no size to check beforehand, so they are read as streams. */
async function readWithin(path: string, mostBytes: number): Promise<Buffer | undefined> {
  const status = path === "-" ? undefined : await stat(path);
  if (status?.isFile()) return status.size > mostBytes ? undefined : readFile(path);
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of path === "-" ? process.stdin : createReadStream(path)) {
    size += (piece as Buffer).length;
    if (size > mostBytes) return undefined;
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

/** Reads a file, or standard input for `-`. `ifAbsent` is the remedy when there is no such file. */
export async function readBytes(
  path: string,
  mostBytes: number,
  ifAbsent: string,
): Promise<Buffer> {
  const place = { file: displayName(path) };
  const bytes = await readWithin(path, mostBytes).catch(
    ({ code, message }: NodeJS.ErrnoException) => {
      if (code === "ENOENT") throw new Refusal(`There is no such file. ${ifAbsent}`, place);
      const reason = REASONS.get(code) ?? `The file cannot be read (${message}). Check the path.`;
      throw new Refusal(reason, place);
    },
  );
  if (bytes) return bytes;
  throw new Refusal(
    `The file is over the limit of ${mostBytes / 2 ** 20} MB. Check that it is the one you meant.`,
    place,
  );
}

/** Reads a text file, or standard input for `-`, in whichever encoding it was saved. */
export async function readText(path: string, mostBytes: number): Promise<string> {
  const ifAbsent = "Check the path, or make a file with `is init`.";
  const text = decodeText(await readBytes(path, mostBytes, ifAbsent));
  if (text !== undefined) return text;
  throw new Refusal("This is not a text file. Save it as UTF-8.", { file: displayName(path) });
}
