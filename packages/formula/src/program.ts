import { BATCH_SIZE, type Points } from "@is/core";
import { constant, evaluationOrder, input, type Node } from "./graph.js";

/** Nodes laid out as a list of passes over columns. */
export interface Program {
  /** Fills one column of `out` for each root. */
  readonly run: (points: Points, out: readonly Float64Array[]) => void;
  readonly cost: number;
}

interface Step {
  readonly node: Node;
  readonly target: number;
  readonly sources: readonly number[];
  /** The columns in the slots `sources`, refilled before each pass. */
  readonly args: Float64Array[];
}

/** Blocks shrink so that the scratch columns together hold no more numbers than this. */
const MOST_SCRATCH = 2 ** 21;
/** So many constants keep a column filled for good. Any others are filled when needed. */
const MOST_KEPT_CONSTANTS = 32;

export function createProgram(roots: readonly Node[]): Program {
  const order = evaluationOrder(roots);
  const inputs = order.filter((node) => node.operation === input);
  const kept = order.filter((node) => node.operation === constant).slice(0, MOST_KEPT_CONSTANTS);
  const { steps, slotCount, results } = allocate(order, [...inputs, ...kept], roots);
  const scratchCount = slotCount - inputs.length;
  const blockSize = Math.max(1, Math.min(BATCH_SIZE, Math.floor(MOST_SCRATCH / scratchCount)));

  const slots: Float64Array[] = inputs.map(() => new Float64Array(0));
  let scratch: Float64Array | undefined;
  let slotLength = 0;

  function resize(length: number): void {
    scratch ??= new Float64Array(scratchCount * blockSize);
    for (let k = 0; k < scratchCount; k++) {
      slots[inputs.length + k] = scratch.subarray(k * blockSize, k * blockSize + length);
    }
    kept.forEach((node, k) => slots[inputs.length + k].fill(node.parameters[0]));
    slotLength = length;
  }

  function run(points: Points, out: readonly Float64Array[]): void {
    const length = out.at(0)?.length ?? 0;
    if (out.length !== roots.length || out.some((column) => column.length !== length)) {
      throw new RangeError(`Expected ${roots.length} output columns of one length.`);
    }
    for (let start = 0; start < length; start += blockSize) {
      const size = Math.min(blockSize, length - start);
      if (size !== slotLength) resize(size);
      for (let k = 0; k < inputs.length; k++) {
        const index = inputs[k].parameters[0];
        const column = points.at(index);
        if (!column || column.length < length)
          throw new RangeError(`Expected ${length} values in column ${index} of the points.`);
        slots[k] = size === column.length ? column : column.subarray(start, start + size);
      }
      for (const { node, target, sources, args } of steps) {
        for (let k = 0; k < sources.length; k++) args[k] = slots[sources[k]];
        node.operation.run(slots[target], args, node.parameters);
      }
      for (let k = 0; k < results.length; k++) out[k].set(slots[results[k]], start);
    }
  }

  return {
    run,
    cost: steps.reduce((total, { node }) => total + node.operation.cost, 0.2 * roots.length),
  };
}

/** Linear-scan allocation: `given` nodes take the first slots, and any other slot is free after its last use. */
function allocate(
  order: readonly Node[],
  given: readonly Node[],
  roots: readonly Node[],
): { steps: Step[]; slotCount: number; results: number[] } {
  const lastUser = new Map<Node, Node>();
  for (const node of order) for (const arg of node.args) lastUser.set(arg, node);
  for (const node of [...given, ...roots]) lastUser.delete(node);

  const slotOf = new Map(given.map((node, slot) => [node, slot]));
  const slot = (node: Node): number => slotOf.get(node)!;
  const free: number[] = [];
  const steps: Step[] = [];
  let slotCount = given.length;
  for (const node of order) {
    if (slotOf.has(node)) continue;
    for (const arg of node.args) {
      if (lastUser.get(arg) !== node) continue;
      lastUser.delete(arg);
      free.push(slot(arg));
    }
    const target = free.pop() ?? slotCount++;
    slotOf.set(node, target);
    steps.push({ node, target, sources: node.args.map(slot), args: [] });
  }
  return { steps, slotCount, results: roots.map(slot) };
}
