import type { RunState } from "@is/core";
import type { Subject } from "./identity.js";

/** Half of the 2 s promised, as a save must wait for the chunk that this thread is running. */
const SAVE_MS = 1000;

/** `resume` and `onState` are the options of `solveWith` of those names. */
export interface Checkpoint {
  readonly resume: RunState | undefined;
  readonly onState: (state: RunState) => void;
  /** Saves what is not yet saved. Call it when the run ends, in whatever way. */
  readonly flush: () => void;
}

/** Opens one run's checkpoint. A file that is damaged or of another subject is an input error. */
export async function openCheckpoint(path: string, subject: Subject): Promise<Checkpoint> {
  const { CheckpointFile } = await import("./file.js");
  const { identityOf } = await import("./identity.js");
  const file = new CheckpointFile(path, await identityOf(subject));
  const resume = file.read();
  let unsaved: RunState | undefined;
  let savedAt = resume ? performance.now() : -Infinity;
  let timer: NodeJS.Timeout | undefined;

  function flush(): void {
    clearTimeout(timer);
    timer = undefined;
    if (!unsaved) return;
    file.write(unsaved);
    unsaved = undefined;
    savedAt = performance.now();
  }

  function flushWhileWaiting(): void {
    try {
      flush();
    } catch {
      // The next state, or the last flush, tries again where the error can reach the caller.
      savedAt = -Infinity;
    }
  }

  function onState(state: RunState): void {
    if (state.chunks === resume?.chunks && state.pilot === resume.pilot) return;
    unsaved = state;
    if (resume?.tally && !state.tally) {
      file.setAside(resume.pilot + resume.tally.count);
      return flush();
    }
    const wait = savedAt + SAVE_MS - performance.now();
    if (wait <= 0) flush();
    else timer ??= setTimeout(flushWhileWaiting, wait).unref();
  }

  return { resume, onState, flush };
}
