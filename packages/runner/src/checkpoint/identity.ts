import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { encode } from "./exact-json.js";

/** What makes a run the same run. */
export interface Subject {
  /** The problem's name and fields, as plain data. */
  readonly fields: Readonly<Record<string, unknown>>;
  /** The paths of its data and code. Only their contents count. */
  readonly files?: readonly string[];
}

/** A digest of a subject. Order counts inside a field, as that of variables changes the draws. */
export async function identityOf({ fields, files = [] }: Subject): Promise<string> {
  const entries = Object.entries(fields).sort(([a], [b]) => (a < b ? -1 : 1));
  const whole = createHash("sha256").update(JSON.stringify(encode(entries)));
  for (const path of files) {
    const hash = createHash("sha256");
    for await (const piece of createReadStream(path)) hash.update(piece);
    whole.update(hash.digest());
  }
  return whole.digest("hex");
}
