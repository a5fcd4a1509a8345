import { deserialize } from "node:v8";
import type { Job, SimulatorHost } from "@is/core";
import { simulatorHost } from "./code/host.js";
import { prepare, toReply, type Reply, type Task } from "./task.js";

let host: SimulatorHost | undefined;
let current: { readonly id: number; readonly ready: ReturnType<typeof prepare> } | undefined;

/** The entry of a worker thread. It keeps the sampler of the latest job. */
export default function work({ job, chunk }: Task): Promise<Reply> {
  if (job.codeFolder !== undefined) host ??= simulatorHost({ folder: job.codeFolder, threads: 1 });
  if (current?.id !== job.id) {
    // A private copy, as deserialised arrays may be views of the bytes that they came from.
    const ready = prepare(job.plugins, deserialize(job.bytes.slice()) as Job, host);
    current = { id: job.id, ready };
  }
  const { ready } = current;
  return toReply(async () => {
    const runChunk = await ready;
    return chunk && runChunk(chunk);
  });
}
