import { resolve } from "node:path";
import { MessageChannel, receiveMessageOnPort, Worker } from "node:worker_threads";
import { InputError, type Simulator, type SimulatorHost } from "@is/core";
import { SIMULATOR_ENTRY } from "../entries.js";
import { threadCount } from "../threads.js";
import { describeFault, type Batch } from "./batch.js";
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

/** Makes batches in one piece of shared memory, which only ever grows. */
function batchMaker(): (inputs: number, outputs: number, count: number) => Batch {
  let memory = new Float64Array(0) as Float64Array;
  return (inputs, outputs, count) => {
    const length = (inputs + outputs) * count;
    if (memory.length < length) memory = new Float64Array(new SharedArrayBuffer(16 * length));
    const columns = Array.from({ length: inputs + outputs }, (_, column) =>
      memory.subarray(column * count, (column + 1) * count),
    );
    return { inputs: columns.slice(0, inputs), outputs: columns.slice(inputs), count };
  };
}

/** Runs users' modules and commands, for `allowSimulators`. Nothing starts until it is needed. */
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
      const count = (points[0] ?? out[0]).length;
      if (count === 0) return;
      const batch = makeBatch(points.length, out.length, count);
      points.forEach((column, index) => batch.inputs[index].set(column));
      dispatcher ??= startDispatcher(folder, threads);
      const { fault, error } = dispatcher.ask({ simulator, batch });
      // Abandoned code may still write to the memory.
      if (fault || error) makeBatch = batchMaker();
      if (error) throw error;
      if (fault) throw new InputError(describeFault(simulator, batch, fault));
      out.forEach((column, index) => column.set(batch.outputs[index]));
    };
  };
  return Object.assign(host, { close });
}
