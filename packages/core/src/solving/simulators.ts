import type { SimulatorFunction, Simulator, SimulatorHost } from "../contracts/simulator.js";
import { InputError } from "@is/math";

/** Kept on the global object, because a plugin may bring its own copy of this package. */
const HOST = Symbol.for("@is/core simulator host");
const holder = globalThis as { [HOST]?: SimulatorHost | undefined };

/** Lets problems on this thread run a user's code, or with no host forbids it again. */
export function allowSimulators(host: SimulatorHost | undefined): void {
  holder[HOST] = host;
}

/** A simulator as a function of batches. Refused unless this thread allows code. */
export function openSimulator(simulator: Simulator): SimulatorFunction {
  const host = holder[HOST];
  if (host) return host(simulator);
  const code = simulator.module ?? simulator.command?.join(" ");
  throw new InputError(
    `This would run code (${code}), which could do anything that you can, and a problem file ` +
      "is only data. If you trust it, add --allow-code.",
  );
}
