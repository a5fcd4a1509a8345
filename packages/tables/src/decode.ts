import { InputError } from "@is/core";

// Browsers and Node both have this, but the language's own type library does not.
declare const TextDecoder: new (
  encoding: string,
  options?: { fatal: boolean },
) => { decode(bytes?: Uint8Array, options?: { stream: boolean }): string };

/** The encoding that a byte-order mark declares. */
function markedEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? "utf-8" : undefined;
}

/** Without a mark, UTF-16 shows by the zero byte in each ASCII character, and by its side. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const zeros = [0, 0];
  const head = bytes.subarray(0, 4096);
  for (let i = 0; i < head.length; i++) if (head[i] === 0) zeros[i % 2]++;
  if (Math.max(...zeros) <= head.length / 16) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function decodeAs(bytes: Uint8Array, encoding: string): string | undefined {
  let decoder;
  try {
    decoder = new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new InputError(
      `"${encoding}" is not a known encoding. Give one such as utf-8, windows-1250 or shift_jis.`,
      ["encoding"],
    );
  }
  try {
    if (encoding === "utf-8") return decoder.decode(bytes);
    // Unless it streams, Node 20 reads Windows-1252 as Latin-1 and loses the euro sign.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/**
 * The text with no byte-order mark and with plain newlines, or undefined if it is not text.
 * What is neither Unicode nor in a stated encoding is read as Windows-1252. Code pages are not
 * guessed: a file of numbers has too few letters for a statistical detector.
 */
export function decodeText(bytes: Uint8Array, encoding?: string): string | undefined {
  const known = markedEncoding(bytes) ?? encoding ?? unmarkedUtf16(bytes);
  const text = known
    ? decodeAs(bytes, known)
    : (decodeAs(bytes, "utf-8") ?? decodeAs(bytes, "windows-1252"));
  if (text === undefined || text.includes("\0")) return undefined;
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}
