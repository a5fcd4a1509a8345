import { closeSync, constants, fsyncSync, openSync, readFileSync, writevSync } from "node:fs";
import { crc32 } from "node:zlib";
import type { Batch } from "@is/core";
import { bytesOf } from "./exact-json.js";

/** How much of the file of draws a checkpoint vouches for. Bytes past that are of a save cut short. */
export interface Extent {
  readonly batches: number;
  readonly bytes: number;
  readonly crc32: number;
}

export const NO_DRAWS: Extent = { batches: 0, bytes: 0, crc32: 0 };

const HEAD_NUMBERS = 5;

function piecesOf({ size, stratum, logWeights, outputs, logMetaweights = [] }: Batch): Buffer[] {
  const groups = [logWeights, outputs, logMetaweights];
  const head = Float64Array.of(size, stratum, ...groups.map(({ length }) => length));
  return [head, ...groups.flat()].map(bytesOf);
}

/** Writes the batches that `saved` lacks, so that each draw is written once in a run. */
export function appendDraws(path: string, saved: Extent, draws: readonly Batch[]): Extent {
  if (draws.length === saved.batches) return saved;
  const pieces = draws.slice(saved.batches).flatMap(piecesOf);
  const size = pieces.reduce((sum, { length }) => sum + length, 0);
  const fresh = saved.bytes === 0 ? constants.O_TRUNC : 0;
  const file = openSync(path, constants.O_WRONLY | constants.O_CREAT | fresh);
  try {
    if (writevSync(file, pieces, saved.bytes) < size) throw new Error("the disk is full");
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
  return {
    batches: draws.length,
    bytes: saved.bytes + size,
    crc32: pieces.reduce((sum, piece) => crc32(piece, sum), saved.crc32),
  };
}

/** The saved batches, or undefined if the file does not hold them. */
export function readDraws(path: string, saved: Extent): Batch[] | undefined {
  if (saved.batches === 0) return [];
  const bytes = readFileSync(path).subarray(0, saved.bytes);
  if (bytes.length < saved.bytes || crc32(bytes) !== saved.crc32) return undefined;
  const numbers = new Float64Array(bytes.buffer, bytes.byteOffset, bytes.length / 8);
  let at = 0;
  const take = (length: number): Float64Array => numbers.subarray(at, (at += length));
  return Array.from({ length: saved.batches }, () => {
    const [size, stratum, ...widths] = take(HEAD_NUMBERS);
    const [logWeights, outputs, logMetaweights] = widths.map((length) =>
      Array.from({ length }, () => take(size)),
    );
    return { size, stratum, logWeights, outputs, ...(widths[2] > 0 && { logMetaweights }) };
  });
}
