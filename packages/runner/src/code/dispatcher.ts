import type { MessagePort } from "node:worker_threads";
import type { Simulator } from "@is/core";
import type { Batch, Fault } from "./batch.js";
import { commandEvaluator } from "./command.js";
import { moduleEvaluator } from "./module.js";
import { spreader } from "./spread.js";

export interface DispatcherData {
  readonly role: "dispatcher";
  readonly folder: string;
  readonly threads: number;
  readonly port: MessagePort;
  /** Set to 1 once the thread has started, and after each answer. */
  readonly answered: Int32Array;
}

export interface Request {
  readonly simulator: Simulator;
  readonly batch: Batch;
}

/** A fault is the user's code's, and an error is ours. */
export interface Answer {
  readonly fault?: Fault;
  readonly error?: unknown;
}

/** Serves a host's batches. No user's code runs on this thread, so its timers always fire. */
export function serveBatches({ folder, threads, port, answered }: DispatcherData): void {
  const opened = new Map<string, ReturnType<typeof spreader>>();

  function wake(): void {
    Atomics.store(answered, 0, 1);
    Atomics.notify(answered, 0);
  }

  function answer(message: Answer): void {
    port.postMessage(message, []);
    wake();
  }

  function evaluate({ simulator, batch }: Request): Promise<Fault | undefined> {
    const key = JSON.stringify(simulator);
    let spread = opened.get(key);
    if (!spread) {
      const evaluator = (simulator.command ? commandEvaluator : moduleEvaluator)(simulator, folder);
      opened.set(key, (spread = spreader(evaluator, threads)));
    }
    return spread(batch);
  }

  process.on("uncaughtException", (error) => answer({ error }));
  port.on("message", (request: Request) => {
    evaluate(request).then(
      (fault) => answer({ fault }),
      (error: unknown) => answer({ error }),
    );
  });
  wake();
}
