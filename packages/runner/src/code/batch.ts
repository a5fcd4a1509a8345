import type { Simulator } from "@is/core";

/** Points and the room for their outputs, as columns in shared memory. */
export interface Batch {
  readonly inputs: readonly Float64Array[];
  readonly outputs: readonly Float64Array[];
  readonly count: number;
}

/** The points of a batch from `from` up to, and without, `to`. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

/** What the code did wrong, and its own words. With no point, it could not be started. */
export interface Fault {
  readonly what: string;
  readonly point?: number;
  readonly text?: string;
}

/** One way of running code. Each call at a time is one evaluation at a time. */
export interface Evaluator {
  /** Fills the range's outputs, or finds its first fault. The signal abandons the work. */
  evaluate(
    batch: Batch,
    range: Range,
    expectedMs: number,
    signal: AbortSignal,
  ): Promise<Fault | undefined>;
}

const DEFAULT_TIMEOUT_SECONDS = 3600;
const LONGEST_TEXT = 4000;

export const timeoutMs = ({ timeout = DEFAULT_TIMEOUT_SECONDS }: Simulator): number =>
  1000 * timeout;

export const tooSlow = (simulator: Simulator): string =>
  `timed out after ${timeoutMs(simulator) / 1000} s (raise timeout if it needs longer)`;

/** The end of a growing text, which is where a program says why it failed. */
export const keepTail = (text: string, more: string): string => (text + more).slice(-LONGEST_TEXT);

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

export function describeFault(simulator: Simulator, batch: Batch, fault: Fault): string {
  const code = simulator.module ?? simulator.command?.join(" ");
  const values = Object.entries(
    fault.point === undefined ? {} : pointReader(simulator, batch.inputs)(fault.point),
  ).map(([name, value]) => `${name} = ${Array.isArray(value) ? `[${value.join(", ")}]` : value}`);
  const where = values.length > 0 ? ` at the point ${values.join(", ")}` : "";
  const text = fault.text?.trim().replaceAll(/\r?\n/g, "\n  ");
  return `The simulator (${code}) ${fault.what}${where}.${text ? ` It said:\n  ${text}` : ""}`;
}
