import { execFile, spawn, spawnSync, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { promisify } from "node:util";

const LOOPBACK = "127.0.0.1";

export const hasRedis = (): boolean => spawnSync("redis-server", ["--version"]).status === 0;

/** A loopback port that was ours a moment ago, and on which nothing listens now. */
export async function freePort(): Promise<number> {
  const server = createServer().listen(0, LOOPBACK);
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** Resolves when a process has printed `pattern`, and fails with its output if it ends first. */
export function printed(child: ChildProcess, pattern: RegExp): Promise<void> {
  return new Promise((resolve, reject) => {
    let output = "";
    const read = (text: unknown): void => {
      output += String(text);
      if (pattern.test(output)) resolve();
    };
    child.stdout?.on("data", read);
    child.stderr?.on("data", read);
    child.once("error", reject);
    child.once("close", () => reject(new Error(`${child.spawnfile} ended early:\n${output}`)));
  });
}

/** Kills a process without warning, and waits until it has gone. */
export async function kill(child: ChildProcess): Promise<void> {
  if (child.kill("SIGKILL")) await once(child, "exit");
}

export interface LocalRedis {
  readonly port: number;
  readonly url: string;
  /** The reply to a command, as redis-cli prints it. */
  ask(...command: string[]): Promise<string>;
  kill(): Promise<void>;
}

export interface RedisOptions {
  readonly port?: number;
  readonly password?: string;
  /** Further arguments of redis-server. */
  readonly settings?: readonly string[];
}

/** Starts a private redis-server that keeps nothing on disk. The cluster's tests use it too. */
export async function startRedis(options: RedisOptions = {}): Promise<LocalRedis> {
  const { port = await freePort(), password, settings = [] } = options;
  const address = ["--bind", LOOPBACK, "--port", String(port)];
  const storage = ["--save", "", "--dir", tmpdir(), "--dbfilename", `is-${port}-unused.rdb`];
  const guard = password ? ["--requirepass", password] : [];
  const server = spawn("redis-server", [...address, ...storage, ...guard, ...settings]);
  await printed(server, /ready to accept connections/i);
  const client = ["-h", LOOPBACK, "-p", String(port)];
  const env = { ...process.env, REDISCLI_AUTH: password };
  return {
    port,
    url: `redis://${LOOPBACK}:${port}`,
    async ask(...command) {
      const { stdout } = await promisify(execFile)("redis-cli", [...client, ...command], { env });
      return stdout.trim();
    },
    kill: () => kill(server),
  };
}
