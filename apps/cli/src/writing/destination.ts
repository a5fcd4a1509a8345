import { randomUUID } from "node:crypto";
import { constants, createWriteStream } from "node:fs";
import { access, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { Refusal } from "@is/study/refusal";

const REASONS = new Map<unknown, string>([
  ["ENOENT", "its folder does not exist"],
  ["ENOTDIR", "part of its path is not a folder"],
  ["EACCES", "permission is denied"],
  ["EPERM", "permission is denied"],
  ["EROFS", "the disk is read-only"],
  ["ENOSPC", "the disk is full"],
  ["ENAMETOOLONG", "its name is too long"],
]);

/** A file that a flag names, and that has been found writable. */
export interface Destination {
  readonly flag: string;
  /** As the user gave it. */
  readonly path: string;
  /** With links followed, so that writing goes through a link and leaves it in place. */
  readonly target: string;
  /** The permissions of the file that is to be replaced. */
  readonly mode?: number;
}

const cannotWrite = (path: string, flag: string, reason: string): Refusal =>
  new Refusal(`${path} cannot be written: ${reason}. Choose another path.`, { field: flag });

function explained(error: unknown, path: string, flag: string): unknown {
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  return syscall ? cannotWrite(path, flag, REASONS.get(code) ?? message) : error;
}

const draftBeside = (target: string): string => join(dirname(target), `.is-${randomUUID()}.tmp`);

const statIfThere = (path: string) =>
  stat(path, { bigint: true }).catch((error: NodeJS.ErrnoException) => {
    if (error.code === "ENOENT") return undefined;
    throw error;
  });

/** Refuses a path that cannot be written, or that is one of `inputs` under any name. */
export async function checkDestination(
  path: string,
  flag: string,
  inputs: readonly string[],
): Promise<Destination> {
  try {
    const old = await statIfThere(path);
    if (old ? !old.isFile() : /[\\/]$/.test(path))
      throw cannotWrite(path, flag, "it is not an ordinary file");
    if (old) {
      const read = await Promise.all(
        inputs.map((input) => statIfThere(input).catch(() => undefined)),
      );
      if (read.some((input) => input?.dev === old.dev && input.ino === old.ino))
        throw cannotWrite(path, flag, "this run reads it");
      await access(path, constants.W_OK);
    }
    const target = old ? await realpath(path) : join(await realpath(dirname(path)), basename(path));
    const draft = draftBeside(target);
    await writeFile(draft, "", { flag: "wx" });
    await rm(draft);
    return { flag, path, target, mode: old && Number(old.mode) & 0o777 };
  } catch (error) {
    throw explained(error, path, flag);
  }
}

/** Streams text to a draft and then renames it, so the file is either whole or untouched. */
export async function writeWhole(
  { flag, path, target, mode }: Destination,
  pieces: Iterable<string>,
): Promise<void> {
  const draft = draftBeside(target);
  try {
    await pipeline(pieces, createWriteStream(draft, { flags: "wx", mode }));
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true });
    throw explained(error, path, flag);
  }
}
