import { deserialize } from "node:v8";
import { allowSimulators, InputError, type Job } from "@is/core";
import { prepareJob, type PluginModule } from "@is/runner";
import type { Answer, Order } from "./protocol.js";

export interface Task extends Order {
  readonly run: string;
  /** The serialised job, in shared memory, so that a large plan is not copied for each task. */
  readonly plan: Uint8Array;
  /** The runs that are still going. What is kept for any other is dropped. */
  readonly live: readonly string[];
  readonly plugins: readonly PluginModule[];
  /** Where a problem's own code is found. Without it, none may run. */
  readonly codeFolder?: string;
}

const prepared = new Map<string, Awaited<ReturnType<typeof prepareJob>>>();
let wasCodeRefused = false;

function refuseCode(): never {
  wasCodeRefused = true;
  throw new InputError("This worker was started without --allow-code.");
}

async function runnerFor({ run, plan, live, plugins }: Task) {
  for (const id of prepared.keys()) if (!live.includes(id)) prepared.delete(id);
  let runChunk = prepared.get(run);
  if (!runChunk) {
    allowSimulators(refuseCode);
    // A private copy, as deserialised arrays may be views of the bytes that they came from.
    runChunk = await prepareJob(plugins, deserialize(plan.slice()) as Job);
    prepared.set(run, runChunk);
  }
  return runChunk;
}

/** The entry of a worker's thread. */
export default async function work(task: Task): Promise<Answer> {
  const first = task.chunks[0].index;
  const tallies = [];
  wasCodeRefused = false;
  let began = performance.now();
  try {
    const runChunk = await runnerFor(task);
    began = performance.now();
    for (const chunk of task.chunks) tallies.push(runChunk(chunk));
    return { first, tallies, tookMs: performance.now() - began };
  } catch (error) {
    const { name, message = String(error), path } = Object(error) as Partial<InputError>;
    const failure = { message, ...(name === "InputError" && { path }) };
    return {
      first,
      tallies,
      tookMs: performance.now() - began,
      failure,
      needsCode: wasCodeRefused,
    };
  }
}
