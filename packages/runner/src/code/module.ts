import { resolve } from "node:path";
import { Worker } from "node:worker_threads";
import type { Simulator } from "@is/core";
import type { Fault } from "@is/core/own-code";
import { SIMULATOR_ENTRY } from "../entries.js";
import { keepTail, timeoutMs, tooSlow } from "./batch.js";
import type { Batch, Evaluator, Range } from "./batch.js";
import { errorText, type ModuleData } from "./module-thread.js";

/** How often a thread's progress is looked at. */
const WATCH_MS = 50;

/** A short time-out is meant for a point, and must not fail a thread that is still loading. */
const LOADING_MS = 10_000;

const NO_POINT = -1;

/** A thread with its own copy of the module. It can be ended even in an endless loop. */
class ModuleThread {
  readonly #simulator: Simulator;
  readonly #current = new Int32Array(new SharedArrayBuffer(4));
  readonly #worker: Worker;
  #printed = "";
  #death: Fault | undefined;
  #settle: ((fault?: Fault) => void) | undefined;

  constructor(simulator: Simulator, file: string) {
    this.#simulator = simulator;
    this.#current[0] = NO_POINT;
    const workerData: ModuleData = { role: "module", simulator, file, current: this.#current };
    // What the module prints is kept from the results, and shown if it fails.
    const options = { workerData, execArgv: [], stdout: true, stderr: true };
    this.#worker = new Worker(SIMULATOR_ENTRY, options)
      .on("message", ({ fault }: { fault?: Fault }) => this.#settle?.(fault))
      .on("error", (error) => this.#die("crashed", errorText(error)))
      .on("exit", (code) => this.#die(`exited with code ${code}`));
    for (const stream of [this.#worker.stdout, this.#worker.stderr])
      stream.on("data", (data) => (this.#printed = keepTail(this.#printed, String(data))));
  }

  async evaluate(batch: Batch, range: Range, signal: AbortSignal): Promise<Fault | undefined> {
    if (this.#death) return this.#death;
    this.#printed = "";
    Atomics.store(this.#current, 0, NO_POINT);
    const watch = this.#watch();
    const abandon = (): void => this.#die("was stopped");
    signal.addEventListener("abort", abandon);
    const fault = await new Promise<Fault | undefined>((settle) => {
      this.#settle = settle;
      this.#worker.postMessage({ batch, range }, []);
    });
    clearInterval(watch);
    signal.removeEventListener("abort", abandon);
    if (!fault) return undefined;
    void this.#worker.terminate();
    return { ...fault, text: this.#printed + (fault.text ?? "") };
  }

  #watch(): NodeJS.Timeout {
    const limitMs = timeoutMs(this.#simulator);
    let seen = NO_POINT;
    let since = performance.now();
    return setInterval(() => {
      const point = Atomics.load(this.#current, 0);
      if (point !== seen) [seen, since] = [point, performance.now()];
      else if (performance.now() - since > limitMs + (point === NO_POINT ? LOADING_MS : 0))
        this.#die(tooSlow(this.#simulator));
    }, WATCH_MS);
  }

  #die(what: string, text?: string): void {
    const point = Atomics.load(this.#current, 0);
    this.#death ??=
      point === NO_POINT ? { what: `${what} while loading`, text } : { what, point, text };
    this.#settle?.(this.#death);
  }
}

/** Evaluates a module's function on threads, which are started as needed and then kept. */
export function moduleEvaluator(simulator: Simulator, folder: string): Evaluator {
  const file = resolve(folder, simulator.module ?? "");
  const idle: ModuleThread[] = [];
  return async (batch, range, _expectedMs, signal) => {
    const thread = idle.pop() ?? new ModuleThread(simulator, file);
    const fault = await thread.evaluate(batch, range, signal);
    if (!fault) idle.push(thread);
    return fault;
  };
}
