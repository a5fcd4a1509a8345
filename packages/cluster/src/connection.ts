import { setTimeout as delay } from "node:timers/promises";
import { InputError } from "@is/core";
import { Redis } from "ioredis";
import { keysOf, type RunNews, type WorkerNews } from "./protocol.js";

/** A fault of the cluster, not of the problem. Its message never holds a password. */
export class ClusterError extends Error {
  override readonly name = "ClusterError";
}

const CONNECT_MS = 5000;
const RECONNECT_MS = 250;

/** A socket that owes a reply for this long is replaced, as its far end may have vanished. */
const DEAD_SOCKET_MS = 15_000;

/** How long tidying up may wait for a Redis that does not answer. */
const FAREWELL_MS = 2000;

export const ignore = (): void => {};

/** Waits for work that is worth trying, but not worth failing or hanging for. */
export async function briefly(work: Promise<unknown>): Promise<void> {
  await Promise.race([work.catch(ignore), delay(FAREWELL_MS, undefined, { ref: false })]);
}

function parseUrl(text: string) {
  try {
    const { protocol, hostname, port, pathname, username, password, search, hash } = new URL(text);
    if (/^rediss?:$/.test(protocol) && hostname && /^(\/\d*)?$/.test(pathname) && !search && !hash)
      return {
        address: `${protocol}//${hostname}${port && `:${port}`}${pathname}`,
        host: hostname.replace(/^\[|\]$/g, ""),
        port: Number(port || 6379),
        db: Number(pathname.slice(1)),
        username: decodeURIComponent(username),
        password: decodeURIComponent(password),
        isSecure: protocol === "rediss:",
      };
  } catch {
    // Refused below, in words that do not quote the text: it may hold a password.
  }
  throw new InputError(
    "Give the Redis URL as redis://[[USER]:PASSWORD@]HOST[:PORT][/DB], or rediss://… for TLS. " +
      "Percent-encode any of @ / ? # % in a password.",
  );
}

interface Channels {
  readonly runs: RunNews;
  readonly workers: WorkerNews;
}

/** The connections of one process to one Redis. They reconnect for as long as they are open. */
export class Connection {
  /** The URL without its user and password. */
  readonly address: string;
  readonly redis: Redis;
  readonly #url: ReturnType<typeof parseUrl>;
  readonly #clients = new Set<Redis>();

  constructor(url: string) {
    this.#url = parseUrl(url);
    this.address = this.#url.address;
    this.redis = this.client();
  }

  /** Connects, or says why it cannot. */
  async open(): Promise<void> {
    try {
      await new Promise((resolve, reject) => {
        this.redis.once("error", reject).ping().then(resolve, reject);
        setTimeout(() => reject(new Error("no answer")), CONNECT_MS).unref();
      });
      // ioredis carries on in database 0 if the one asked for does not exist.
      if (this.#url.db > 0) await this.redis.select(this.#url.db);
    } catch (error) {
      this.close();
      const reason = this.describe(error);
      throw new ClusterError(
        /WRONGPASS|NOAUTH/.test(reason)
          ? `Redis at ${this.address} refused the login: the password is wrong or missing. ` +
              "Give it in the URL, as redis://:PASSWORD@HOST:PORT."
          : `Cannot reach Redis at ${this.address} (${reason}). ` +
              "Check the URL, and that redis-server is running.",
      );
    }
  }

  /** Another connection, for commands that block. It lasts until `release` or `close`. */
  client(): Redis {
    const { host, port, db, username, password, isSecure } = this.#url;
    const isName = /[a-z]/i.test(host) && !host.includes(":");
    const client = new Redis({
      host,
      port,
      db,
      ...(username && { username }),
      ...(password && { password }),
      ...(isSecure && { tls: isName ? { servername: host } : {} }),
      // Commands fail while Redis is away: the run decides what to send again.
      maxRetriesPerRequest: 0,
      retryStrategy: () => RECONNECT_MS,
      connectTimeout: CONNECT_MS,
      socketTimeout: DEAD_SOCKET_MS,
      disconnectTimeout: 0,
    });
    this.#clients.add(client.on("error", ignore));
    return client;
  }

  release(client: Redis): void {
    this.#clients.delete(client);
    client.disconnect();
  }

  async announce<Name extends keyof Channels>(name: Name, news: Channels[Name]): Promise<void> {
    await this.redis.publish(this.#channel(name), JSON.stringify(news));
  }

  /** Hears a channel from now on. What is heard is unchecked, and anything but JSON is dropped. */
  async listen<Name extends keyof Channels>(
    name: Name,
    hear: (news: Partial<Channels[Name]>) => void,
  ): Promise<void> {
    const client = this.client().on("message", (_channel, text) => {
      let news: Partial<Channels[Name]> | null;
      try {
        news = JSON.parse(text) as typeof news;
      } catch {
        return;
      }
      if (news) hear(news);
    });
    // A listener sends nothing else, and so would never notice a dead socket.
    const probe = setInterval(() => void client.ping().catch(ignore), CONNECT_MS).unref();
    client.once("end", () => clearInterval(probe));
    try {
      await client.subscribe(this.#channel(name));
    } catch (error) {
      this.close();
      throw new ClusterError(`Cannot subscribe at ${this.address} (${this.describe(error)}).`);
    }
  }

  /** Deletes a run's keys. A worker that takes a job meanwhile makes more, hence the rounds. */
  async sweep(run: string): Promise<void> {
    for (let found = true; found;) {
      found = false;
      const pages = this.redis.scanStream({ match: keysOf(run).all, count: 10_000 });
      for await (const keys of pages as AsyncIterable<string[]>)
        if (keys.length > 0) {
          found = true;
          await this.redis.unlink(keys);
        }
    }
  }

  /** An error's text, fit to show. */
  describe(error: unknown): string {
    const { message, code, name } = error as NodeJS.ErrnoException;
    if (name === "MaxRetriesPerRequestError") return "the connection was lost";
    const text = message || code || String(error);
    if (/^(WRONGPASS|NOAUTH)/.test(text)) return text.split(" ")[0];
    return this.#url.password ? text.replaceAll(this.#url.password, "***") : text;
  }

  close(): void {
    for (const client of this.#clients) this.release(client);
  }

  /** Channels are common to all of a server's databases, so the name keeps them apart. */
  #channel(name: keyof Channels): string {
    return `is:${this.#url.db}:${name}`;
  }
}
