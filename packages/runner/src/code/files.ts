import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";

/** Of the words in any `module` or `command` field of some plain data, those that name files in `folder`. */
export function codeFiles(value: unknown, folder: string): string[] {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return [];
  if (Array.isArray(value)) return value.flatMap((item) => codeFiles(item, folder));
  return Object.entries(value).flatMap(([key, field]) => {
    const words: unknown[] = key === "module" || key === "command" ? [field].flat() : [];
    const named = words
      .filter((word) => typeof word === "string")
      .filter(
        (word) => existsSync(resolve(folder, word)) && statSync(resolve(folder, word)).isFile(),
      );
    return [...named, ...codeFiles(field, folder)];
  });
}
