import type { Points } from "@is/math";

/**
 * A user's function of one point, whose inputs are numbers, or lists for vectors. Their names are in
 * the problem, so the function may declare whichever type suits them.
 */
// oxlint-disable-next-line typescript/no-explicit-any
export type OwnFunction = (inputs: any) => OwnResult | PromiseLike<OwnResult>;

type OwnResult = number | boolean | object;

/** A user's own code that stands in for a formula. Unless it is a function, it can travel in a plan. */
export interface Simulator {
  /** A JavaScript module's path, and which of its exports to call. The default is `default`. */
  readonly module?: string;
  readonly export?: string;
  /** Or a program and its arguments, which never go through a shell. */
  readonly command?: readonly string[];
  /** Or a function, which runs on the calling thread and needs no permission. */
  readonly function?: OwnFunction;
  /** The seconds that one point may take. */
  readonly timeout?: number;
  /** Roughly the seconds that one point does take, which sizes batches and the default budget. */
  readonly seconds?: number;
  /** Inputs take consecutive columns of the points. */
  readonly inputs: readonly { readonly name: string; readonly size?: number }[];
  readonly outputs: readonly string[];
  /** The outputs that are margins of events, where true is −1 and false is 1. Elsewhere they are 1 and 0. */
  readonly margins?: readonly string[];
}

/** Fills one column for each output, and returns when it has. A failure is an input error. */
export type SimulatorFunction = (points: Points, out: readonly Float64Array[]) => void;

/** Whatever can run code: core itself cannot, as it knows no files or processes. */
export interface SimulatorHost {
  (simulator: Simulator): SimulatorFunction;
  /** The same work without blocking the thread. It may give up once `signal` has aborted. */
  readonly awaited?: (
    simulator: Simulator,
    points: Points,
    out: Points,
    signal?: Signal,
  ) => Promise<void>;
}

/** A request to stop. An AbortSignal will do. */
export interface Signal {
  readonly aborted: boolean;
}
