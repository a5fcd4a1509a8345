import { resolve } from "node:path";
import { MessageChannel, receiveMessageOnPort, Worker } from "node:worker_threads";
import { InputError, type Points, type Simulator, type SimulatorHost } from "@is/core";
import { describeFault } from "@is/core/own-code";
import { SIMULATOR_ENTRY } from "../entries.js";
import { threadCount } from "../threads.js";
import type { Batch } from "./batch.js";
import type { Answer, DispatcherData, Request } from "./dispatcher.js";

export interface SimulatorHostOptions {
  /** Where modules are looked for, and the working folder of commands. */
  readonly folder: string;
  /** The most evaluations at once. The default is one for each core. */
  readonly threads?: number;
}

export interface ClosableHost extends SimulatorHost {
  /** Ends the host's threads and processes. Later use starts new ones. */
  close(): Promise<void>;
}

/** A blocked thread hears no events, so only the clock can tell it that another never started. */
const BOOT_MS = 60_000;

/** How often a signal is looked at, as it need not be one that can be listened to. */
const POLL_MS = 50;

/** Starts the thread that runs code, so that the calling one can block while it does. */
function startDispatcher(folder: string, threads: number) {
  const { port1: answers, port2: port } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(4));
  const workerData: DispatcherData = { role: "dispatcher", folder, threads, port, answered };
  const thread = new Worker(SIMULATOR_ENTRY, { workerData, transferList: [port], execArgv: [] });
  thread.unref();
  if (Atomics.wait(answered, 0, 0, BOOT_MS) === "timed-out")
    throw new Error(`The thread for simulators (${SIMULATOR_ENTRY.href}) did not start.`);
  return {
    ask(request: Request): Answer {
      Atomics.store(answered, 0, 0);
      answers.postMessage(request, []);
      while (Atomics.load(answered, 0) === 0) Atomics.wait(answered, 0, 0);
      return receiveMessageOnPort(answers)?.message as Answer;
    },
    askAwaited(request: Request, signal?: { readonly aborted: boolean }): Promise<Answer> {
      const { port1: mine, port2: reply } = new MessageChannel();
      answers.postMessage({ ...request, reply }, [reply]);
      const poll = setInterval(() => signal?.aborted && mine.close(), POLL_MS);
      return new Promise<Answer>((settle) => {
        mine
          .on("message", settle)
          .on("close", () =>
            settle({ error: new Error("The code was stopped before it had answered.") }),
          );
      }).finally(() => {
        clearInterval(poll);
        mine.close();
      });
    },
    close: () => thread.terminate(),
  };
}

function check({ module, command, timeout }: Simulator): void {
  if ((module === undefined) === (command === undefined))
    throw new InputError("Give a simulator either a module or a command.");
  if (command && !command[0])
    throw new InputError("Give the program and then its arguments, as a list.", ["command"]);
  if (timeout !== undefined && !(timeout > 0))
    throw new InputError(`Give a number of seconds above 0; got ${timeout}.`, ["timeout"]);
}

/** Copies points into batches in one piece of shared memory, which only ever grows. */
function batchMaker(): (points: Points, out: Points) => Batch {
  let memory = new Float64Array(0) as Float64Array;
  return (points, out) => {
    const count = (points[0] ?? out[0]).length;
    const length = (points.length + out.length) * count;
    if (memory.length < length) memory = new Float64Array(new SharedArrayBuffer(16 * length));
    const columns = [...points, ...out].map((_, j) => memory.subarray(j * count, (j + 1) * count));
    points.forEach((column, j) => columns[j].set(column));
    return {
      inputs: columns.slice(0, points.length),
      outputs: columns.slice(points.length),
      count,
    };
  };
}

function deliver({ fault, error }: Answer, { simulator, batch }: Request, out: Points): void {
  if (error) throw error;
  if (fault) throw new InputError(describeFault(simulator, batch.inputs, fault));
  out.forEach((column, index) => column.set(batch.outputs[index]));
}

/** Runs users' modules and commands, as a run's `host`. Nothing starts until it is needed. */
export function simulatorHost(options: SimulatorHostOptions): ClosableHost {
  const folder = resolve(options.folder);
  const threads = threadCount(options.threads);
  let dispatcher: ReturnType<typeof startDispatcher> | undefined;
  let makeBatch = batchMaker();

  async function close(): Promise<void> {
    const closing = dispatcher;
    dispatcher = undefined;
    await closing?.close();
  }

  const host: SimulatorHost = (simulator) => {
    check(simulator);
    return (points, out) => {
      const request = { simulator, batch: makeBatch(points, out) };
      if (request.batch.count === 0) return;
      const answer = (dispatcher ??= startDispatcher(folder, threads)).ask(request);
      // Abandoned code may still write to the memory.
      if (answer.fault || answer.error) makeBatch = batchMaker();
      deliver(answer, request, out);
    };
  };

  const awaited: SimulatorHost["awaited"] = async (simulator, points, out, signal) => {
    // Other runs may use this host meanwhile, so the batch has memory of its own.
    const request = { simulator, batch: batchMaker()(points, out) };
    dispatcher ??= startDispatcher(folder, threads);
    deliver(await dispatcher.askAwaited(request, signal), request, out);
  };
  return Object.assign(host, { awaited, close });
}
