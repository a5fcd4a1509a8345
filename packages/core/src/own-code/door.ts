// The one door through which a problem reaches a user's own code. Each run has its own, which is in
// place only while that run's synchronous steps execute, so runs that share a thread never meet.
import { InputError, type Points } from "@is/math";
import type { Simulator, SimulatorFunction, SimulatorHost } from "../contracts/simulator.js";
import { callAll, callsOf, type PointCall } from "./functions.js";

/** Some own code: what a host runs, or else the calls of a user's function on a batch. */
export type Code = Simulator | ((points: Points, out: Points) => PointCall);

/** Kept on the global object, because a plugin may bring its own copy of this package. */
const HOST = Symbol.for("@is/core simulator host");
const DOOR = Symbol.for("@is/core door");
const LENT = Symbol.for("@is/core lent hosts");
const thread = globalThis as { [HOST]?: SimulatorHost; [DOOR]?: Door; [LENT]?: SimulatorHost[] };

/** Gives a host to the runs on this thread that have none of their own, or with no host takes it back. */
export function allowSimulators(host: SimulatorHost | undefined): void {
  thread[HOST] = host;
}

/** Lends a host, until the function returned is called, to work that no executor speaks for. */
export function lendSimulators(host: SimulatorHost): () => void {
  thread[LENT] = [...(thread[LENT] ?? []), host];
  return () => void (thread[LENT] = thread[LENT]?.filter((other) => other !== host));
}

/** A run's door, at which every call is answered at once. */
export class Door {
  readonly host: SimulatorHost | undefined;
  readonly #opened = new WeakMap<Simulator, SimulatorFunction>();

  /** With null for a host, the run borrows none: only `allowSimulators` can then permit code. */
  constructor(host?: SimulatorHost | null) {
    const mayBorrow = host !== null && !thread[DOOR];
    this.host = host ?? thread[HOST] ?? (mayBorrow ? thread[LENT]?.at(-1) : undefined);
  }

  /** Runs a synchronous step with this door in place. */
  enter<T>(step: () => T): T {
    const [outerHost, outerDoor] = [thread[HOST], thread[DOOR]];
    const host = this.host ?? outerHost;
    [thread[HOST], thread[DOOR]] = [host, this];
    try {
      return step();
    } finally {
      thread[DOOR] = outerDoor;
      // If the step called `allowSimulators`, that stands.
      if (thread[HOST] === host) thread[HOST] = outerHost;
    }
  }

  /** The host's function for a module or a command. Without a host, this refuses. */
  open(simulator: Simulator): SimulatorFunction {
    if (!this.host)
      throw new InputError(
        `This would run code (${simulator.module ?? simulator.command?.join(" ")}), which could do anything that you can, and a ` +
          "problem file is only data. If you trust it, add --allow-code.",
      );
    const opened = this.#opened.get(simulator) ?? this.host(simulator);
    this.#opened.set(simulator, opened);
    return opened;
  }

  evaluate(code: Code, points: Points, out: Points): void {
    if (typeof code === "function") callAll(points[0].length, code(points, out));
    else this.open(code)(points, out);
  }
}

/** Some code as a function of batches, each of which goes through the door of the run that asks. */
function opened(code: Code): SimulatorFunction {
  const first = thread[DOOR] ?? new Door();
  if (typeof code !== "function") {
    // Unless the permission is a run's own, the code keeps the host that it was opened with.
    if (!thread[DOOR] || first.host !== thread[HOST]) return new Door().open(code);
    first.open(code);
  }
  return (points, out) => (thread[DOOR] ?? first).evaluate(code, points, out);
}

/** A simulator as a function of batches. A module or a command is refused unless the run allows code. */
export function openSimulator(simulator: Simulator): SimulatorFunction {
  const own = simulator.function;
  return opened(own ? (points, out) => callsOf(own, simulator, points, out) : simulator);
}

/** The same for a user's function that has conventions of its own, which `calls` applies. */
export function openFunction(calls: (points: Points, out: Points) => PointCall): SimulatorFunction {
  return opened(calls);
}

/** Gives a function that runs its steps with this host, as an executor must run a job's. */
export function withSimulators(host: SimulatorHost | null | undefined): <T>(step: () => T) => T {
  const door = new Door(host);
  return (step) => door.enter(step);
}
