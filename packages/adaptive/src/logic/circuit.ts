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

/** Ends an attempt that is too large, or whose probabilities cannot be computed. */
export class OutOfReach extends Error {}

export const operandsOf = (gate: Gate): number[] =>
  gate.kind === "choice" ? [gate.test, gate.ifTrue, gate.ifFalse] : [];

/** The gates that the root depends on, each after its operands. */
export function gatesInUse({ gates, root }: Circuit): number[] {
  const used = new Set([root]);
  for (const index of used) for (const operand of operandsOf(gates[index])) used.add(operand);
  return [...used].sort((a, b) => a - b);
}

export type InputOrder = "as-written" | "largest-first";

/** The inputs in the order that a depth-first walk meets them, which keeps related ones together. */
export function columnsInOrder({ gates, root }: Circuit, order: InputOrder): number[] {
  const sizes: number[] = [];
  for (const gate of gates) {
    const own = gate.kind === "sum" ? gate.terms.length : Number(gate.kind === "above");
    sizes.push(operandsOf(gate).reduce((sum, operand) => sum + sizes[operand], own));
  }
  const columns = new Set<number>();
  const seen = new Set<number>();
  const pending = [root];
  for (let index = pending.pop(); index !== undefined; index = pending.pop()) {
    if (seen.has(index)) continue;
    seen.add(index);
    const gate = gates[index];
    if (gate.kind === "above") columns.add(gate.column);
    if (gate.kind === "sum") for (const { column } of gate.terms) columns.add(column);
    const operands = operandsOf(gate);
    if (order === "largest-first") operands.sort((a, b) => sizes[b] - sizes[a] || 0);
    pending.push(...operands.reverse());
  }
  return [...columns];
}
