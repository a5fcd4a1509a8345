// How a user's code is given a point, and how its result is read. Hosts of code share this.
import type { Points } from "@is/math";
import type { Simulator } from "../contracts/simulator.js";

/** What the code did wrong, and its own words. With no point, it could not be started. */
export interface Fault {
  readonly what: string;
  readonly point?: number;
  readonly text?: string;
}

/** One point as an object of named inputs, with vectors as arrays. */
export function pointReader(
  { inputs }: Simulator,
  columns: readonly Float64Array[],
): (point: number) => Record<string, number | number[]> {
  // A copy of this has every name as its own property, so `__proto__` is only a name.
  const blank = Object.fromEntries<number | number[]>(inputs.map(({ name }) => [name, 0]));
  return (point) => {
    const named = { ...blank };
    let column = 0;
    for (const { name, size } of inputs) {
      if (size === undefined) named[name] = columns[column++][point];
      else {
        const vector: number[] = [];
        while (vector.length < size) vector.push(columns[column++][point]);
        named[name] = vector;
      }
    }
    return named;
  };
}

/** A boolean as a number. A margin is below 0 where its event holds. */
export function fromBoolean(value: boolean, isMargin = false): number {
  if (!isMargin) return Number(value);
  return value ? -1 : 1;
}

/** Stores a point's result, or says what is wrong with it in words that `show` helps with. */
export function storeResult(
  result: unknown,
  { outputs: names, margins }: Simulator,
  out: Points,
  point: number,
  show: (value: unknown) => string,
): string | undefined {
  const named = typeof result === "object" && result !== null;
  if (!named && names.length > 1)
    return `returned ${show(result)}, not an object with ${names.join(", ")},`;
  for (let index = 0; index < names.length; index++) {
    const value = named ? (result as Record<string, unknown>)[names[index]] : result;
    if (typeof value !== "boolean" && (typeof value !== "number" || Number.isNaN(value)))
      return `returned ${show(result)}, where ${names[index]} must be a number,`;
    out[index][point] =
      typeof value === "boolean" ? fromBoolean(value, margins?.includes(names[index])) : value;
  }
  return undefined;
}

export const isPromise = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown> | undefined)?.then === "function";

export function describeFault(simulator: Simulator, inputs: Points, fault: Fault): string {
  const code = simulator.module ?? simulator.command?.join(" ") ?? "a function";
  const values = Object.entries(
    fault.point === undefined ? {} : pointReader(simulator, inputs)(fault.point),
  ).map(([name, value]) => `${name} = ${Array.isArray(value) ? `[${value.join(", ")}]` : value}`);
  const where = values.length > 0 ? ` at the point ${values.join(", ")}` : "";
  const text = fault.text?.trim().replaceAll(/\r?\n/g, "\n  ");
  return `The simulator (${code}) ${fault.what}${where}.${text ? ` It said:\n  ${text}` : ""}`;
}
