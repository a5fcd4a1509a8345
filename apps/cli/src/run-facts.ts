import type { Analysis, Problem } from "@is/core";
import type { RedisFlag } from "./cluster.js";
import type { TableRequest } from "./flags.js";
import type { PluginFlags } from "./plugins.js";
import type { LocalFile } from "./reading/problem-file.js";

export interface RunFlags extends PluginFlags {
  readonly samples?: number;
  readonly relError?: number;
  readonly seed?: string;
  readonly threads?: number;
  readonly redis?: RedisFlag;
  readonly wait?: number;
  readonly repeat?: number;
  readonly json?: boolean;
  readonly strict?: boolean;
  readonly report?: string;
  readonly checkpoint?: string;
  readonly draws?: TableRequest;
  readonly write?: readonly TableRequest[];
}

/** What the writers of checkpoints and reports know of a run before it begins. */
export interface RunFacts {
  /** The problem file's path. */
  readonly path: string;
  readonly file: LocalFile;
  readonly problem: Problem | Analysis;
  /** The paths of the data files. */
  readonly data: readonly string[];
  readonly inputs: readonly string[];
  readonly requests: readonly TableRequest[];
  readonly flags: RunFlags;
}
