import type { ClusterOptions } from "@is/cluster";
import type { Runner } from "@is/runner";
import { Refusal } from "@is/study/refusal";
import type { Interrupt } from "./interrupt.js";
import { printNotice } from "./printing/notice.js";

/** `--redis` with no value is true. */
export type RedisFlag = string | true;

export function redisUrl(flag: RedisFlag | undefined): string {
  const url = typeof flag === "string" ? flag : process.env.IS_REDIS_URL;
  if (url) return url;
  throw new Refusal("Give a URL, such as redis://HOST:6379, here or in IS_REDIS_URL.", {
    field: "--redis",
  });
}

/** Nothing else imports the cluster, whose libraries need not be installed. */
export async function loadCluster(): Promise<typeof import("@is/cluster")> {
  try {
    return await import("@is/cluster");
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (!code?.endsWith("MODULE_NOT_FOUND") || !/bullmq|ioredis/.test(message)) throw error;
    throw new Refusal(
      "A cluster needs the optional packages bullmq and ioredis, which are not both installed. " +
        "Install them beside this command: npm install bullmq@6 ioredis@6",
      { field: "--redis" },
    );
  }
}

/** The executor behind `is run --redis`. */
export async function clusterRunner(
  flag: RedisFlag,
  options: Pick<ClusterOptions, "wait" | "codeFolder" | "plugins">,
  interrupt: Interrupt,
): Promise<Runner> {
  const url = redisUrl(flag);
  const { connectCluster } = await loadCluster();
  const cluster = await connectCluster({
    url,
    ...options,
    signal: interrupt,
    onNotice: printNotice,
  });
  // A scheduler cancels with SIGTERM, which should leave no keys either.
  process.once("SIGTERM", () => process.kill(process.pid, "SIGINT"));
  return {
    run(job, chunks, draws) {
      // From here there are keys to delete, even if there is nothing yet to report.
      interrupt.listen();
      return cluster.run(job, chunks, draws);
    },
    close: () => cluster.close(),
  };
}
