import type { Case } from "@is/core";
import { findRoot } from "@is/math";
import type { VariableSpec } from "@is/model";
import { rounded, type Dice } from "./dice.js";

type Fields = Case["input"];

/** A problem with its true values. */
export interface Posed extends Pick<Case, "problem" | "input" | "truth"> {
  /** The same problem with a function in place of its formula, where the problem takes one. */
  readonly blackBox?: Fields;
  /** What an estimate's error is divided by, where that is not its true value. */
  readonly scale?: Readonly<Record<string, number>>;
}

/** Poses a new problem of one kind at each call. */
export type Family = (dice: Dice) => Posed;
export type Families = Readonly<Record<string, Family>>;

/** The inputs that a function is given. A name holds a number, or a vector if it has a `size`. */
export type Point = Readonly<Record<string, number & number[]>>;

export interface Inputs {
  readonly variables: Readonly<Record<string, VariableSpec>>;
  readonly correlation?: readonly (readonly [string, string, number])[];
}

/** A quantity, written once as a formula and once as a function. */
export interface Quantity extends Inputs {
  readonly formula: string;
  readonly code: (point: Point) => number;
}

type Term = (value: number, index: number) => number;

export const total = (x: readonly number[], term: Term = (value) => value): number =>
  x.reduce((sum, value, index) => sum + term(value, index), 0);
export const written = (values: readonly number[]): string => `[${values.join(", ")}]`;

/** An event, whose `code` is a margin: it is below 0 where the event happens. */
export function event({ formula, code, ...inputs }: Quantity, probability: number): Posed {
  return {
    problem: "model/probability",
    input: { ...inputs, event: formula },
    blackBox: { ...inputs, event: code },
    truth: { probability },
  };
}

export function mean({ formula, code, ...inputs }: Quantity, value: number): Posed {
  return {
    problem: "model/expectation",
    input: { ...inputs, outputs: { y: formula } },
    blackBox: { ...inputs, outputs: { y: code } },
    truth: { y: value },
  };
}

export type Side = ">" | "<";

/** The probability that a quantity lies beyond t, on one side. */
export type Tail = (t: number) => number;

/** Where a tail has the given probability. The search is in asinh(t), to span every magnitude. */
export function thresholdOf(tail: Tail, side: Side, probability: number, within = 1e-13): number {
  const sign = side === ">" ? -1 : 1;
  const unit = 1e-30;
  const gap = (u: number): number => sign * Math.log(tail(unit * Math.sinh(u)) / probability);
  const { at, found } = findRoot(gap, [-200, 200], { start: 70, stride: 4, residual: within });
  if (!found) throw new Error(`No threshold has a tail of ${probability}.`);
  return unit * Math.sinh(at);
}

/** A threshold of few digits, whose tail is within a tenth of the given probability. */
export function roundThreshold(tail: Tail, side: Side, probability: number): number {
  const exact = thresholdOf(tail, side, probability, 0.01);
  for (let digits = 4; digits < 16; digits++) {
    const short = rounded(exact, digits);
    if (Math.abs(tail(short) / probability - 1) < 0.1) return short;
  }
  return exact;
}

/** The event that a quantity passes a threshold, which is set to give about this probability. */
export function passing(quantity: Quantity, side: Side, tail: Tail, probability: number): Posed {
  const t = roundThreshold(tail, side, probability);
  const sign = side === ">" ? 1 : -1;
  const code = (point: Point): number => sign * (t - quantity.code(point));
  return event({ ...quantity, formula: `${quantity.formula} ${side} ${t}`, code }, tail(t));
}
