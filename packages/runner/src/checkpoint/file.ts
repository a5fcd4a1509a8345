import { createHash } from "node:crypto";
import { copyFileSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { InputError, type RunState } from "@is/core";
import { decode, encode } from "./exact-json.js";
import { appendDraws, NO_DRAWS, readDraws, type Extent } from "./kept-draws.js";

const KIND = "is checkpoint";
const FORMAT = 1;

interface Content extends RunState {
  readonly identity: string;
  readonly keptDraws: Extent;
}

const sha256 = (text: string): string => createHash("sha256").update(text).digest("hex");

function parsed(text: string): Record<string, unknown> {
  try {
    return JSON.parse(text) ?? {};
  } catch {
    return {};
  }
}

/** A checkpoint on disk, in the format that docs/guide/checkpoints.md gives. */
export class CheckpointFile {
  readonly #path: string;
  readonly #drawsPath: string;
  readonly #identity: string;
  #keptDraws = NO_DRAWS;
  /** A plan may be large and never changes, so it is encoded once. */
  #job: { readonly of: RunState["job"]; readonly text: string } | undefined;

  constructor(path: string, identity: string) {
    this.#path = path;
    this.#drawsPath = `${path}.kept-draws`;
    this.#identity = identity;
  }

  /** The saved state, or undefined if there is no file yet. */
  read(): RunState | undefined {
    try {
      return this.#stateIn(readFileSync(this.#path, "utf8"));
    } catch (error) {
      const { code, path, syscall, message } = error as NodeJS.ErrnoException;
      if (code === "ENOENT" && path === this.#path) return undefined;
      throw syscall ? this.#refusal(`cannot be read (${message})`) : error;
    }
  }

  /** Before a new plan replaces draws that were kept: copies them, as a checkpoint of their own. */
  setAside(evaluations: number): void {
    if (this.#keptDraws.batches === 0) return;
    const copy = `${this.#path}.at-${evaluations}`;
    try {
      copyFileSync(this.#drawsPath, `${copy}.kept-draws`);
      copyFileSync(this.#path, copy);
    } catch (error) {
      throw this.#refusal(`cannot be copied to ${copy} (${(error as Error).message})`);
    }
    this.#keptDraws = NO_DRAWS;
  }

  /** Draws go first and the rename last, so a kill at any moment leaves a whole checkpoint. */
  write({ job, tally, ...rest }: RunState): void {
    if (this.#job?.of !== job) this.#job = { of: job, text: JSON.stringify(encode(job)) };
    const draft = `${this.#path}.${process.pid}.tmp`;
    try {
      this.#keptDraws = appendDraws(this.#drawsPath, this.#keptDraws, tally?.draws ?? []);
      const others = encode({
        identity: this.#identity,
        ...rest,
        tally: tally && { ...tally, draws: [] },
        keptDraws: this.#keptDraws,
      });
      const content = `{"job":${this.#job.text},${JSON.stringify(others).slice(1)}`;
      const head = `"kind":"${KIND}","format":${FORMAT},"sha256":"${sha256(content)}"`;
      writeFileSync(draft, `{${head},"content":${content}}\n`, { flush: true });
      renameSync(draft, this.#path);
    } catch (error) {
      rmSync(draft, { force: true });
      throw new InputError(
        `${this.#path} cannot be saved (${(error as Error).message}). Any earlier save still stands.`,
        ["checkpoint"],
      );
    }
  }

  #stateIn(text: string): RunState {
    const { kind, format, sha256: checksum, content = null } = parsed(text);
    if (kind !== KIND) throw this.#refusal("is damaged, or is not a checkpoint");
    if (typeof format === "number" && format > FORMAT)
      throw this.#refusal(`has format ${format}, which needs a newer version of this program`);
    if (format !== FORMAT || checksum !== sha256(JSON.stringify(content)))
      throw this.#refusal("is damaged: its checksum does not match");
    const { identity, keptDraws, tally, ...rest } = decode(content) as Content;
    if (identity !== this.#identity)
      throw this.#refusal("belongs to another problem, or its data or code has changed");
    const draws = readDraws(this.#drawsPath, keptDraws);
    if (!draws) throw this.#refusal(`has its draws in ${this.#drawsPath}, which is damaged`);
    this.#keptDraws = keptDraws;
    return { ...rest, tally: tally && { ...tally, draws } };
  }

  #refusal(fault: string): InputError {
    return new InputError(
      `${this.#path} ${fault}. It was left untouched. To start afresh, name another file.`,
      ["checkpoint"],
    );
  }
}
