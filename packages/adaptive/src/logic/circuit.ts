import type { Circuit, Gate } from "@is/math";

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
