import { InputError, type Executor } from "@is/core";
import type { PluginModule } from "@is/runner";
import { Connection } from "./connection.js";
import { Coordinator, type Patience } from "./coordinator.js";
import { codeDigests, pluginDigest } from "./digests.js";
import { Ledger } from "./ledger.js";
import { isWorkerNews } from "./protocol.js";

export interface ClusterOptions extends Patience {
  /** `redis://[[USER]:PASSWORD@]HOST[:PORT][/DB]`, or `rediss://…` for TLS. */
  readonly url: string;
  /** Where this machine has the problem's own code, which workers must match. The default is the current folder. */
  readonly codeFolder?: string;
  /** The run's plugins. Workers must match those that have a `source`. */
  readonly plugins?: readonly PluginModule[];
}

/** An executor whose chunks run on the workers of one Redis. It may serve several runs at once. */
export interface Cluster extends Executor {
  /** Ends the connections. Call it after the runs have ended. */
  close(): Promise<void>;
}

/** Connects to Redis, or throws a `ClusterError` that says why it cannot. */
export async function connectCluster(options: ClusterOptions): Promise<Cluster> {
  if (options.wait !== undefined && !(options.wait > 0))
    throw new InputError(`Give a number of seconds above 0; got ${options.wait}.`, ["wait"]);
  const connection = new Connection(options.url);
  const runs = new Set<Coordinator>();
  await connection.open();
  await connection.listen("workers", (news) => {
    if (isWorkerNews(news)) for (const run of runs) run.hear(news);
  });
  return {
    async *run(job, chunks, draws) {
      const owner = options.plugins?.find(({ name }) => job.problem.startsWith(`${name}/`));
      const digests = {
        code: await codeDigests(job.plan, options.codeFolder ?? process.cwd()),
        plugin: owner && (await pluginDigest(owner)),
      };
      const run = new Coordinator(connection, job, digests, new Ledger(chunks, draws), options);
      runs.add(run);
      try {
        yield* run.tallies();
      } finally {
        runs.delete(run);
      }
    },
    close: async () => connection.close(),
  };
}
