import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";
import { parentPort } from "node:worker_threads";
import type { Simulator } from "@is/core";
import { isPromise, pointReader, storeResult, type Fault } from "@is/core/own-code";
import type { Batch, Range } from "./batch.js";

export interface ModuleData {
  readonly role: "module";
  readonly simulator: Simulator;
  readonly file: string;
  /** The point being evaluated, for the dispatcher to time and to name. Negative while loading. */
  readonly current: Int32Array;
}

type Model = (point: object) => unknown;

const show = (value: unknown): string => inspect(value, { breakLength: Infinity, depth: 1 });

/** An error with its stack, less the frames that are ours or Node's. */
export function errorText(error: unknown): string {
  if (!(error instanceof Error)) return typeof error === "string" ? error : show(error);
  const ours = new URL(".", import.meta.url).href;
  return (error.stack ?? error.message)
    .split("\n")
    .filter((line) => !(/^\s+at /.test(line) && (line.includes(ours) || line.includes("node:"))))
    .join("\n");
}

async function load(file: string, name = "default"): Promise<Model | Fault> {
  if (!existsSync(file)) return { what: `was not found: there is no file ${file}` };
  try {
    const exported = (await import(pathToFileURL(file).href)) as Record<string, unknown>;
    // Node cannot see every name of a CommonJS module, but has them all under `default`.
    const model = exported[name] ?? (Object(exported.default) as typeof exported)[name];
    if (typeof model === "function") return model as Model;
    const names = Object.keys(exported).join(", ") || "nothing";
    return { what: `exports no function named ${name}; it exports ${names}` };
  } catch (error) {
    return { what: "could not be loaded", text: errorText(error) };
  }
}

/** Calls a module's function on each range that this thread is sent. */
export function serveModule({ simulator, file, current }: ModuleData): void {
  const loading = load(file, simulator.export);

  async function evaluate(batch: Batch, { from, to }: Range): Promise<Fault | undefined> {
    const model = await loading;
    if (typeof model !== "function") return model;
    const read = pointReader(simulator, batch.inputs);
    for (let point = from; point < to; point++) {
      Atomics.store(current, 0, point);
      try {
        let result = model(read(point));
        if (isPromise(result)) result = await result;
        const what = storeResult(result, simulator, batch.outputs, point, show);
        if (what) return { what, point };
      } catch (error) {
        return { what: "failed", point, text: errorText(error) };
      }
    }
    return undefined;
  }

  parentPort?.on("message", ({ batch, range }: { batch: Batch; range: Range }) => {
    void evaluate(batch, range).then((fault) => parentPort?.postMessage({ fault }, []));
  });
}
