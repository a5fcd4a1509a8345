import { deserialize } from "node:v8";
import { InputError, type Chunk, type Job, type Tally } from "@is/core";
import { prepareJob, simulatorHost, type PluginModule } from "@is/runner";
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

interface Prepared {
  /** Each run has its own, so a user's module is read afresh and shares no state between runs. */
  readonly host?: ReturnType<typeof simulatorHost>;
  runChunk?: (chunk: Chunk) => Tally;
}

const prepared = new Map<string, Prepared>();
let wasCodeRefused = false;

function refuseCode(): never {
  wasCodeRefused = true;
  throw new InputError("This worker was started without --allow-code.");
}

async function runnerFor({ run, plan, live, plugins, codeFolder: folder }: Task) {
  for (const [id, { host }] of prepared)
    if (!live.includes(id)) {
      prepared.delete(id);
      await host?.close();
    }
  // The worker's threads already fill the machine.
  const mine = prepared.get(run) ?? {
    host: folder === undefined ? undefined : simulatorHost({ folder, threads: 1 }),
  };
  prepared.set(run, mine);
  // A private copy, as deserialised arrays may be views of the bytes that they came from.
  return (mine.runChunk ??= await prepareJob(
    plugins,
    deserialize(plan.slice()) as Job,
    mine.host ?? refuseCode,
  ));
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
