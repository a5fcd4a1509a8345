import { createReadStream } from "node:fs";
import { Refusal } from "../refusal.js";

const REASONS = new Map<unknown, string>([
  ["ENOENT", "There is no such file. Check the path, or make a file with `is init`."],
  ["ENOTDIR", "There is no such file: part of the path is not a folder. Check the path."],
  ["EISDIR", "This is a folder. Name a file inside it."],
  ["EACCES", "You may not read this file. Check its permissions."],
]);

export const displayName = (path: string): string => (path === "-" ? "standard input" : path);

/** Reads as a stream, since pipes and devices have no size to check beforehand. */
async function readBytes(path: string, mostBytes: number): Promise<Buffer> {
  const pieces: Buffer[] = [];
  let size = 0;
  try {
    for await (const piece of path === "-" ? process.stdin : createReadStream(path)) {
      size += (piece as Buffer).length;
      if (size > mostBytes) break;
      pieces.push(piece);
    }
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const reason = REASONS.get(code) ?? `The file cannot be read (${message}). Check the path.`;
    throw new Refusal(reason, { file: displayName(path) });
  }
  if (size <= mostBytes) return Buffer.concat(pieces);
  throw new Refusal(
    `The file is over the limit of ${mostBytes / 2 ** 20} MB. Check that it is the one you meant.`,
    { file: displayName(path) },
  );
}

/** Without a mark, UTF-16 shows by the zero byte in each ASCII character, and by its side. */
function guessEncoding(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const zeros = [0, 0];
  const head = bytes.subarray(0, 4096);
  for (let i = 0; i < head.length; i++) if (head[i] === 0) zeros[i % 2]++;
  if (Math.max(...zeros) <= head.length / 16) return "utf-8";
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

/** The text with no byte-order mark and with plain newlines, or undefined if it is not text. */
export function decode(bytes: Uint8Array): string | undefined {
  const encoding = guessEncoding(bytes);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    if (encoding !== "utf-8") return undefined;
    // What older Windows editors save.
    text = new TextDecoder("windows-1252").decode(bytes);
  }
  return text.includes("\0") ? undefined : text.replace(/\r\n?/g, "\n");
}

/** Reads a text file, or standard input for `-`, in whichever encoding it was saved. */
export async function readText(path: string, mostBytes: number): Promise<string> {
  const text = decode(await readBytes(path, mostBytes));
  if (text !== undefined) return text;
  throw new Refusal("This is not a text file. Save it as UTF-8.", { file: displayName(path) });
}
