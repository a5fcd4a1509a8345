import { InputError, type Points } from "@is/math";
import type { OwnFunction, Simulator } from "../contracts/simulator.js";
import { describeFault, isPromise, pointReader, storeResult, type Fault } from "./convention.js";

/** Calls a user's function at one point of a batch, and stores the result. It may have to be awaited. */
export type PointCall = (point: number) => PromiseLike<unknown> | undefined;

function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object" || value === null) return String(value);
  const fields = Object.entries(value).map(([name, field]) => `${name}: ${String(field)}`);
  return `{ ${fields.slice(0, 20).join(", ")} }`;
}

/** The calls of a function that stands for own code. It is held to the same rules as a module's. */
export function callsOf(
  own: OwnFunction,
  simulator: Simulator,
  points: Points,
  out: Points,
): PointCall {
  const read = pointReader(simulator, points);
  function refuse(fault: Fault): never {
    throw new InputError(describeFault(simulator, points, fault));
  }
  return (point) => {
    const fail = (error: unknown): never => refuse({ what: "failed", point, text: String(error) });
    function store(result: unknown): undefined {
      const what = storeResult(result, simulator, out, point, show);
      if (what) refuse({ what, point });
    }
    let result: unknown;
    try {
      result = own(read(point));
    } catch (error) {
      fail(error);
    }
    return isPromise(result) ? Promise.resolve(result).then(store, fail) : store(result);
  };
}

/** Makes every call now. */
export function callAll(count: number, call: PointCall): void {
  for (let point = 0; point < count; point++) {
    const pending = call(point);
    if (!pending) continue;
    pending.then(undefined, () => {});
    throw new InputError(
      "This function returned a promise, and this call cannot wait for one. Use the call's " +
        "awaited form, .async(…). A plugin's plan must then be piloted.",
    );
  }
}

/** Makes the calls, `lanes` at a time, and awaits `pause` after each. The first point to fail is named. */
export async function awaitAll(
  count: number,
  call: PointCall,
  lanes: number,
  pause: () => Promise<void> | undefined,
): Promise<void> {
  const failures: { point: number; error: unknown }[] = [];
  let next = 0;
  async function lane(): Promise<void> {
    while (next < count && failures.length === 0) {
      const point = next++;
      try {
        const called = call(point);
        if (called) await called;
        const paused = pause();
        if (paused) await paused;
      } catch (error) {
        failures.push({ point, error });
      }
    }
  }
  await Promise.all(Array.from({ length: Math.min(lanes, count) }, lane));
  if (failures.length > 0) throw failures.sort((a, b) => a.point - b.point)[0].error;
}

/** Whether a plan holds a user's function, which cannot travel to another thread. */
export function holdsFunction(plan: unknown): boolean {
  if (typeof plan !== "object" || plan === null || ArrayBuffer.isView(plan)) return false;
  if (Array.isArray(plan)) return plan.some(holdsFunction);
  return (
    typeof (plan as Simulator).function === "function" || Object.values(plan).some(holdsFunction)
  );
}
