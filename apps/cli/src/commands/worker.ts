import { loadCluster, redisUrl, type RedisFlag } from "../cluster.js";
import { EXIT } from "../exit.js";
import { pluginsFor, type PluginFlags } from "../plugins.js";
import { printNotice } from "../printing/notice.js";

export interface WorkerFlags extends PluginFlags {
  readonly redis?: RedisFlag;
  readonly threads?: number;
}

/** Serves runs until a signal says to stop. */
export async function worker(flags: WorkerFlags): Promise<never> {
  const { redis, threads, allowCode } = flags;
  const url = redisUrl(redis);
  const { startWorker } = await loadCluster();
  const plugins = await pluginsFor(flags);
  const started = await startWorker({ url, plugins, threads, allowCode, onNotice: printNotice });
  const stopped = new Promise((resolve) => process.on("SIGINT", resolve).on("SIGTERM", resolve));
  printNotice(
    `Worker ${started.id} is ready on ${started.address} (threads: ${started.threads}; ` +
      `a problem's own code: ${allowCode ? "allowed" : "refused"}).`,
  );
  await stopped;
  await started.close();
  printNotice("The worker has stopped.");
  // A thread that is blocked in a user's program would keep the process alive.
  process.exit(EXIT.done);
}
