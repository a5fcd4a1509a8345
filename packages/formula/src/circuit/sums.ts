import { ALWAYS, NEVER, type SumGate, type Term } from "@is/math";
import { divide, weightedSum } from "../arithmetic.js";
import { constantValue, type Graph, type Node } from "../graph.js";
import type { Gates } from "./gates.js";
import { valuesAt, type PossibleValues } from "./possible-values.js";

/** What the reading of a sum needs from the reading of the whole event. */
export interface Reading {
  readonly graph: Graph;
  readonly gates: Gates;
  readonly possible: PossibleValues;
  /** The gate that holds where the node is above the bound. */
  exceeds(node: Node, bound: number): number;
}

export interface Addend {
  readonly node: Node;
  readonly weight: number;
}

/** What a sum adds, from left to right. A long sum holds its earlier part as its first argument. */
export function addendsOf(sum: Node): Addend[] {
  const parts: Addend[][] = [];
  for (let next: Node | undefined = sum; next;) {
    const { args, parameters }: Node = next;
    next = args[0].operation === weightedSum && parameters[0] === 1 ? args[0] : undefined;
    parts.push(args.map((node, k) => ({ node, weight: parameters[k] })).slice(next ? 1 : 0));
  }
  return parts.reverse().flat();
}

function termOf(reading: Reading, { node, weight }: Addend): Term | undefined {
  const { column, values, isMonotone } = reading.possible.of(node);
  if (column === undefined) return undefined;
  const at: Term["at"] = (inputs) => valuesAt(node, inputs).map((value) => weight * value);
  if (!values)
    return isMonotone && reading.possible.domains[column].discrete ? { column, at } : undefined;
  const cuts = reading.gates.cutsUnder(values.map((value) => reading.exceeds(node, value)));
  return cuts && { column, cuts, at };
}

/** The sum as one gate, if each of its terms is a function of one input. */
export function sumGate(reading: Reading, sum: Node, bound: number): SumGate | undefined {
  const terms: Term[] = [];
  let [start, isWhole, isInOrder] = [0, true, true];
  const pending = addendsOf(sum).reverse();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, weight } = next;
    reading.graph.spend(1);
    const value = constantValue(node);
    const term = value === undefined ? termOf(reading, next) : undefined;
    isWhole &&= Number.isInteger(weight) && reading.possible.of(node).isWhole;
    if (term) {
      terms.push(term);
      continue;
    }
    if (value !== undefined) {
      start += weight * value;
      isInOrder &&= terms.length === 0;
      continue;
    }
    const divisor = node.operation === divide ? constantValue(node.args[1]) : undefined;
    if (divisor === undefined && node.operation !== weightedSum) return undefined;
    const inner =
      divisor === undefined ? addendsOf(node) : [{ node: node.args[0], weight: 1 / divisor }];
    isInOrder = false;
    isWhole &&= inner.every((addend) => Number.isInteger(addend.weight));
    for (const addend of inner.reverse())
      pending.push({ node: addend.node, weight: weight * addend.weight });
  }
  const exactOrder = isWhole ? "any" : isInOrder ? "given" : "none";
  return { kind: "sum", start, terms, bound, exactOrder };
}

/**
 * Writes a sum of few-valued addends as choices, one for each partial sum that leaves the outcome
 * open. It adds as the formula does, so a tie falls on the same side.
 */
export function sumAsChoices(reading: Reading, addends: readonly Addend[], bound: number): number {
  const values = addends.map(({ node }) => reading.possible.of(node).values!);
  const steps = values.map((list, k) => list.map((value) => addends[k].weight * value));
  const [least, most] = [Math.min, Math.max].map((extreme) => {
    const rest = new Float64Array(steps.length + 1);
    for (let k = steps.length - 1; k >= 0; k--) rest[k] = rest[k + 1] + extreme(...steps[k]);
    return rest;
  });
  const size = steps.reduce((sum, list) => sum + Math.max(...list.map(Math.abs)), Math.abs(bound));
  const slack = 4 * steps.length * Number.EPSILON * size;
  function outcome(total: number, added: number): number | undefined {
    if (added === steps.length) return total > bound ? ALWAYS : NEVER;
    if (total + least[added] > bound + slack) return ALWAYS;
    return total + most[added] < bound - slack ? NEVER : undefined;
  }

  const open = [[0]];
  steps.forEach((list, k) => {
    reading.graph.spend(open[k].length * list.length);
    const totals = open[k].flatMap((total) => list.map((step) => total + step));
    open.push([...new Set(totals)].filter((total) => outcome(total, k + 1) === undefined));
  });
  const first = addends.reduceRight((later, { node }, k) => {
    const gateAt = (total: number): number =>
      reading.gates.select(
        steps[k].map((step) => outcome(total + step, k + 1) ?? later.get(total + step)!),
        (index) => reading.exceeds(node, values[k][index]),
      );
    return new Map(open[k].map((total) => [total, gateAt(total)]));
  }, new Map<number, number>());
  return first.get(0)!;
}
