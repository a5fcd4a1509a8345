import type { MessagePort } from "node:worker_threads";
import type { Simulator } from "@is/core";
import type { Fault } from "@is/core/own-code";
import type { Batch } from "./batch.js";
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
  /** Takes the answer of a caller that does not block. Closing it abandons the batch. */
  readonly reply?: MessagePort;
}

/** A fault is the user's code's, and an error is ours. */
export interface Answer {
  readonly fault?: Fault;
  readonly error?: unknown;
}

/** Serves a host's batches. No user's code runs on this thread, so its timers always fire. */
export function serveBatches({ folder, threads, port, answered }: DispatcherData): void {
  const opened = new Map<string, ReturnType<typeof spreader>>();
  const unanswered = new Set<Request>();
  /** One batch fills every lane, so the batches of runs that share the host take turns. */
  let latest = Promise.resolve();

  function wake(): void {
    Atomics.store(answered, 0, 1);
    Atomics.notify(answered, 0);
  }

  function answer(request: Request, message: Answer): void {
    if (!unanswered.delete(request)) return;
    (request.reply ?? port).postMessage(message, []);
    if (!request.reply) wake();
  }

  function evaluate({ simulator, batch }: Request, signal: AbortSignal) {
    const key = JSON.stringify(simulator);
    let spread = opened.get(key);
    if (!spread) {
      const evaluator = (simulator.command ? commandEvaluator : moduleEvaluator)(simulator, folder);
      opened.set(key, (spread = spreader(evaluator, threads)));
    }
    return signal.aborted ? undefined : spread(batch, signal);
  }

  process.on("uncaughtException", (error) => {
    latest = Promise.resolve();
    unanswered.forEach((each) => answer(each, { error }));
  });
  port.on("message", (request: Request) => {
    const stop = new AbortController();
    request.reply?.on("close", () => stop.abort());
    unanswered.add(request);
    const evaluated = latest.then(() => evaluate(request, stop.signal));
    latest = evaluated.then(
      (fault) => answer(request, { fault }),
      (error: unknown) => answer(request, { error }),
    );
  });
  wake();
}
