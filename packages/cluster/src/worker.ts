import { availableParallelism } from "node:os";
import { InputError } from "@is/core";
import type { PluginModule } from "@is/runner";
import { Connection } from "./connection.js";
import { pluginDigest } from "./digests.js";
import { Dispatcher } from "./dispatcher.js";
import { isRunNews } from "./protocol.js";

export interface WorkerOptions {
  /** `redis://[[USER]:PASSWORD@]HOST[:PORT][/DB]`, or `rediss://…` for TLS. */
  readonly url: string;
  /** The only plugins that it will run. */
  readonly plugins: readonly PluginModule[];
  /** The default is one for each core. */
  readonly threads?: number;
  /** Lets a run execute a problem's own code, which is looked for in the current folder. */
  readonly allowCode?: boolean;
  /** Told when Redis is lost, and when it is back. */
  readonly onNotice?: (message: string) => void;
}

export interface ClusterWorker {
  /** Its name in the messages of runs. */
  readonly id: string;
  /** The URL without its user and password. */
  readonly address: string;
  readonly threads: number;
  /** Hands back unfinished work, and ends the threads and the connections. */
  close(): Promise<void>;
}

const MOST_THREADS = 256;

/** Serves every run on one Redis until it is closed. Once connected, it outlasts any outage. */
export async function startWorker(options: WorkerOptions): Promise<ClusterWorker> {
  const { plugins, onNotice, threads = Math.min(availableParallelism(), MOST_THREADS) } = options;
  if (!Number.isInteger(threads) || threads < 1 || threads > MOST_THREADS)
    throw new InputError(`Give from 1 to ${MOST_THREADS} threads; got ${threads}.`, ["threads"]);
  // Threads load a plugin once, so what counts is its files as they are now.
  const pluginDigests = await Promise.all(plugins.map(pluginDigest));
  const connection = new Connection(options.url);
  const { address, redis } = connection;
  let dispatcher: Dispatcher | undefined;
  await connection.open();
  await connection.listen("runs", (news) => {
    if (isRunNews(news)) dispatcher?.hear(news);
  });
  const codeFolder = options.allowCode ? process.cwd() : undefined;
  const started = (dispatcher = new Dispatcher(connection, {
    plugins,
    pluginDigests,
    threads,
    codeFolder,
  }));

  const watch = (): void => {
    redis.once("reconnecting", () => {
      onNotice?.(`Lost Redis at ${address}. Trying again until it is back.`);
      redis.once("ready", () => {
        onNotice?.(`Redis at ${address} is back.`);
        watch();
      });
    });
  };
  watch();

  async function close(): Promise<void> {
    await started.close();
    connection.close();
  }
  return { id: started.id, address, threads, close };
}
