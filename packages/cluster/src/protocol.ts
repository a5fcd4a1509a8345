import { readFileSync } from "node:fs";
import type { Chunk, Path, Tally } from "@is/core";

const manifest = readFileSync(new URL("../package.json", import.meta.url), "utf8");

/** Another version may draw other numbers from the same seed, so versions never mix. */
export const VERSION = (JSON.parse(manifest) as { version: string }).version;

/** A digest of the packages' sources. Builds between two releases share a version, but not this. */
export { BUILD } from "./generated/build.js";

/** Runs and workers announce themselves once a beat. */
export const BEAT_MS = 500;

/**
 * Beats of silence after which something counts as gone. Each process counts its own beats, so
 * clocks need not agree, and one that was itself paused blames nobody.
 */
export const SILENT_BEATS = 6;

/** A run renews its keys at each beat. Those of a killed run last this long. */
export const EXPIRY_MS = 30_000;

export type Digests = Readonly<Record<string, string>>;

export interface RunNews {
  readonly id: string;
  readonly version: string;
  readonly build?: string;
  readonly problem: string;
  /** The digest of each file of the problem's own code, by its name in the problem. */
  readonly code?: Digests;
  /** The digest of the problem's plugin, if that is not built in. */
  readonly plugin?: string;
  readonly ended?: boolean;
}

export interface WorkerNews {
  readonly id: string;
  readonly version: string;
  readonly build?: string;
  readonly plugins: readonly string[];
  /** For each run whose code differs from this worker's, by its id: the difference, as a clause. */
  readonly mismatches?: Readonly<Record<string, string | undefined>>;
  readonly allowCode: boolean;
  readonly threads: number;
  /** The ids of the queue's jobs that it is working on. */
  readonly holding: readonly string[];
  readonly ended?: boolean;
}

/** The data of a job in the queue: consecutive chunks, known by the first one's index. */
export interface Order {
  readonly chunks: readonly Chunk[];
}

/** A worker's answer to an order. The tallies stop short at a chunk that failed. */
export interface Answer {
  readonly first: number;
  readonly tallies: readonly Tally[];
  readonly tookMs: number;
  /** With a path, it is an input error. */
  readonly failure?: { readonly message: string; readonly path?: Path };
  /** The plan calls for a user's code, which this worker may not run. */
  readonly needsCode?: boolean;
}

export const PREFIX = "is";

/** A run has a queue of its own, named by its id, and keeps these keys beside the queue's. */
export function keysOf(run: string): { plan: string; answers: string; all: string } {
  const base = `${PREFIX}:${run}`;
  return { plan: `${base}:plan`, answers: `${base}:answers`, all: `${base}:*` };
}

export function hasPlugin(plugins: readonly string[], problem: string): boolean {
  return plugins.some((name) => problem.startsWith(`${name}/`));
}

const isTexts = (value: unknown): boolean =>
  Array.isArray(value) && value.every((item) => typeof item === "string");

/** The id becomes part of a pattern of keys to delete, so it must hold no wildcard. */
export function isRunNews(news: Partial<RunNews>): news is RunNews {
  return isTexts([news.id, news.version, news.problem]) && /^[\da-f-]{36}$/.test(news.id ?? "");
}

export function isWorkerNews(news: Partial<WorkerNews>): news is WorkerNews {
  const lists = [[news.id, news.version], news.plugins, news.holding];
  return lists.every(isTexts) && Number.isInteger(news.threads);
}
