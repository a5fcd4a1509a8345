import type { Simulator } from "@is/core";
import type { Fault } from "@is/core/own-code";
import { keepTail, timeoutMs, tooSlow } from "./batch.js";
import type { Batch, Evaluator, Range } from "./batch.js";
import { readOutputs, writePoints } from "./csv.js";
import { startProgram } from "./processes.js";

/** A call for several points gets one time-out, and this many times what it should take. */
const PATIENCE = 3;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Characters of output past which a program is taken to be printing without end. */
const MOST_OUTPUT = 2 ** 27;

function notStarted(error: unknown): Fault {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code === "ENOENT") return { what: "could not be started: the program was not found" };
  if (code === "EACCES") return { what: "could not be started: the program is not executable" };
  return { what: `could not be started: ${message}` };
}

/** Evaluates a command, with one call of the program for each range. */
export function commandEvaluator(simulator: Simulator, folder: string): Evaluator {
  const timedOut = tooSlow(simulator);

  /** One call. A fault is laid at the range's first point. */
  function call(batch: Batch, range: Range, expectedMs: number, signal: AbortSignal) {
    const extraMs = range.to - range.from > 1 ? PATIENCE * expectedMs : 0;
    const limitMs = Math.min(timeoutMs(simulator) + extraMs, LONGEST_TIMER_MS);
    return new Promise<Fault | undefined>((resolve) => {
      const { child, kill } = startProgram(simulator.command ?? [], folder);
      child.on("error", (error) => resolve(notStarted(error)));
      if (child.pid === undefined) return;
      let output = "";
      let text = "";
      let stopped: string | undefined;

      function stop(why: string): void {
        stopped ??= why;
        kill();
        // A process that has left the group could hold these open for ever.
        child.stdout.destroy();
        child.stderr.destroy();
      }

      const abandon = (): void => stop("was stopped");
      const timer = setTimeout(() => stop(timedOut), limitMs);
      signal.addEventListener("abort", abandon);
      child.stderr.setEncoding("utf8").on("data", (more: string) => (text = keepTail(text, more)));
      child.stdout.setEncoding("utf8").on("data", (more: string) => {
        output += more;
        if (output.length > MOST_OUTPUT) stop("wrote far more than one row a point");
      });
      child.on("close", (code, killer) => {
        clearTimeout(timer);
        signal.removeEventListener("abort", abandon);
        const crash = killer ? `was killed by ${killer}` : `exited with code ${code}`;
        const what = stopped ?? (code === 0 ? readOutputs(simulator, output, batch, range) : crash);
        // Some programs, as Fortran's often do, give their last words on standard output.
        if (code !== 0 && !text) text = keepTail("", output);
        resolve(what === undefined ? undefined : { what, point: range.from, text });
      });
      // A program that stops reading is judged by its exit code and its rows.
      child.stdin.on("error", () => {}).end(writePoints(simulator, batch, range));
    }).catch(notStarted);
  }

  /** Halves a failed range until one point fails alone. */
  const evaluate: Evaluator = async (batch, range, expectedMs, signal) => {
    if (signal.aborted) return { what: "was stopped" };
    const { from, to } = range;
    const fault = await call(batch, range, expectedMs, signal);
    if (fault?.point === undefined || to - from === 1) return fault;
    const middle = Math.floor((from + to) / 2);
    const narrowed =
      (await evaluate(batch, { from, to: middle }, expectedMs / 2, signal)) ??
      (await evaluate(batch, { from: middle, to }, expectedMs / 2, signal));
    // A range may be slow with no point too slow. Any other failure stands.
    if (narrowed || fault.what === timedOut) return narrowed;
    const what = `${fault.what} in a batch of ${to - from} points, none of which fails alone, beginning`;
    return { ...fault, what };
  };
  return evaluate;
}
