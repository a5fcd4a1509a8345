// Logic over inputs, as a formula writes it and the methods for discrete inputs read it.

/** One addend of a sum: a function of one input. */
export interface Term {
  readonly column: number;
  /** It changes only just above these. If they are left out, it is monotone in a discrete input. */
  readonly cuts?: readonly number[];
  readonly at: (inputs: Float64Array) => Float64Array;
}

/** Holds where start + Σ terms is above the bound. */
export interface SumGate {
  readonly kind: "sum";
  readonly start: number;
  readonly terms: readonly Term[];
  readonly bound: number;
  /** Which orders of adding round just as the model does: any, the one given, or none. */
  readonly exactOrder: "any" | "given" | "none";
}

/** Names earlier gates by index. With constant branches it is `and`, `or` or `not`. */
export interface ChoiceGate {
  readonly kind: "choice";
  readonly test: number;
  readonly ifTrue: number;
  readonly ifFalse: number;
}

export type Gate =
  | { readonly kind: "constant" }
  | { readonly kind: "above"; readonly column: number; readonly cut: number }
  | ChoiceGate
  | SumGate;

/** An event as logic over independent inputs. Gate 0 never holds, and gate 1 always does. */
export interface Circuit {
  readonly gates: readonly Gate[];
  readonly root: number;
}

export const NEVER = 0;
export const ALWAYS = 1;
