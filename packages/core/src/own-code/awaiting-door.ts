import { createColumns, InputError, isSameBatch, type Points } from "@is/math";
import type { Evaluation, Pilot } from "../contracts/pilot.js";
import type { Signal, SimulatorHost } from "../contracts/simulator.js";
import { Door, type Code } from "./door.js";
import { awaitAll } from "./functions.js";

/** Work gives the event loop a turn this often, so that a signal can arrive and a page can draw. */
const TURN_MS = 50;

/** Thrown out of a pilot once the signal has aborted. */
export class Stopped extends Error {
  /** Those of the batches that were finished. */
  readonly evaluations: number;

  constructor(evaluations = 0) {
    super("The run was stopped.");
    this.evaluations = evaluations;
  }
}

/** Unwinds an evaluation that must wait. It is made once, as a stack trace is costly. */
const WAITING = /* @__PURE__ */ new InputError(
  "This evaluation is waiting for the user's own code.",
);

interface Call {
  readonly code: Code;
  readonly points: Points;
  readonly answers: Points;
  /** It is thrown from inside the evaluation, which knows the code's place in the input. */
  failure?: { readonly error: unknown };
  isUsed: boolean;
}

/**
 * A door at which calls may be awaited. Models and samplers are synchronous, so an evaluation that
 * reaches the user's code is unwound, and made again once the answers are in hand. Only the cheap
 * work around the code is repeated, never a call of it.
 */
export class AwaitingDoor extends Door {
  readonly #lanes: number;
  #turnedAt = performance.now();
  /** The calls of the evaluation under way. The last is unanswered while `#isWaiting`. */
  #calls: Call[] | undefined;
  #isWaiting = false;

  constructor(host: SimulatorHost | null | undefined, concurrency = 1) {
    super(host);
    if (!(Number.isInteger(concurrency) && concurrency >= 1))
      throw new InputError(`Give a whole number of calls, at least 1; got ${concurrency}.`, [
        "concurrency",
      ]);
    this.#lanes = concurrency;
  }

  override evaluate(code: Code, points: Points, out: Points): void {
    const calls = this.#calls;
    if (!calls || (typeof code !== "function" && !this.host?.awaited))
      return super.evaluate(code, points, out);
    if (this.#isWaiting) throw WAITING;
    const known = calls.find((call) => call.code === code && isSameBatch(call.points, points));
    if (known) {
      known.isUsed = true;
      if (known.failure) throw known.failure.error;
      return out.forEach((column, k) => column.set(known.answers[k]));
    }
    if (calls.at(-1)?.isUsed === false)
      throw new Error(
        "An evaluation asked for other points when it was repeated. Give `ask` its random stream.",
      );
    const answers = createColumns(out.length, points[0].length);
    calls.push({ code, points: points.map((column) => column.slice()), answers, isUsed: false });
    this.#isWaiting = true;
    throw WAITING;
  }

  /** Runs a pilot, and tells `onBatch` the evaluations so far before each batch. It throws `Stopped` on a signal. */
  async drive<T>(
    pilot: Pilot<T>,
    signal?: Signal,
    onBatch?: (evaluations: number) => void,
  ): Promise<T> {
    let evaluations = 0;
    let step = this.enter(() => pilot.next());
    try {
      while (!step.done) {
        onBatch?.(evaluations);
        const { size } = step.value;
        const resume = await this.#answer(step.value, signal).then(
          (answer) => () => pilot.next(answer),
          (error: unknown) => () => pilot.throw(error),
        );
        // Whatever became of a batch that was cut short, the pilot must not hear of it.
        if (signal?.aborted) throw new Stopped(evaluations);
        evaluations += size;
        step = this.enter(resume);
      }
      return step.value;
    } finally {
      // A pilot that is left part-way runs its own `finally` blocks.
      if (!step.done) this.enter(() => pilot.return(undefined as T));
    }
  }

  async #answer({ evaluate, rng }: Evaluation, signal?: Signal): Promise<unknown> {
    await this.#pause(signal);
    const rewind = rng?.mark?.();
    const calls: Call[] = [];
    for (;;) {
      [this.#calls, this.#isWaiting] = [calls, false];
      try {
        const answer = this.enter(evaluate);
        // A plugin may have caught the unwinding, or put its own error in its place.
        if (!this.#isWaiting) return answer;
      } catch (error) {
        if (!this.#isWaiting) throw error;
      } finally {
        this.#calls = undefined;
      }
      const call = calls[calls.length - 1];
      await this.#call(call, signal).catch((error: unknown) => (call.failure = { error }));
      if (signal?.aborted) throw new Stopped();
      rewind?.();
    }
  }

  async #call({ code, points, answers }: Call, signal?: Signal): Promise<void> {
    if (typeof code !== "function") return this.host?.awaited?.(code, points, answers, signal);
    return awaitAll(points[0].length, code(points, answers), this.#lanes, () =>
      this.#pause(signal),
    );
  }

  #pause(signal?: Signal): Promise<void> | undefined {
    if (signal?.aborted) throw new Stopped();
    if (performance.now() - this.#turnedAt < TURN_MS) return undefined;
    return new Promise<void>((resume) => setTimeout(resume)).then(() => {
      this.#turnedAt = performance.now();
      return this.#pause(signal);
    });
  }
}
