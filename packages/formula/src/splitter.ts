import { negate } from "./algebra.js";
import { absolute, divide, maximum, minimum, multiply, weightedSum } from "./arithmetic.js";
import type { Graph, Node } from "./graph.js";
import { exponential } from "./scalar-functions.js";

export const MOST_BRANCHES = 64;
export const DEEPEST_SPLIT = 250;
const MOST_PIECES = 4096;
const MOST_SPLITTING_WORK = 200_000;

/** Every way to take one item from each list, or undefined if that makes too many branches. */
export function choices<T>(lists: readonly (readonly T[])[]): T[][] | undefined {
  const sizes = lists.map((list) => list.length).filter((size) => size > 1);
  if (sizes.length > 1 && sizes.reduce((a, b) => a * b) > MOST_BRANCHES) return undefined;
  return lists.reduce<T[][]>(
    (rows, list) => rows.flatMap((row) => list.map((item) => [...row, item])),
    [[]],
  );
}

/**
 * Writes a value as the least, or the greatest, of simpler pieces: 3 − |x| is the least of 3 − x and 3 + x.
 * Rounding is monotone, so this holds exactly in floating point, barring NaN.
 */
export class Splitter {
  private readonly known = new Map<number, readonly Node[]>();
  /** Nodes with too many pieces. A sum that holds one stays whole, or only its last terms would split. */
  private readonly crowded = new Set<Node>();
  private readonly workLimit: number;

  constructor(private readonly graph: Graph) {
    this.workLimit = graph.work + MOST_SPLITTING_WORK;
  }

  /** Splitting is optional, and stops when it has had its share of work. */
  get exhausted(): boolean {
    return this.graph.work > this.workLimit;
  }

  pieces(node: Node, least: boolean, depth = 0): readonly Node[] {
    if (node.logical || node.args.length === 0 || depth > DEEPEST_SPLIT || this.exhausted)
      return [node];
    const key = 2 * node.id + Number(least);
    const pieces = this.known.get(key) ?? this.split(node, least, depth + 1);
    const kept = pieces && pieces.length <= MOST_PIECES ? pieces : [node];
    this.known.set(key, kept);
    return kept;
  }

  private split(node: Node, least: boolean, depth: number): readonly Node[] | undefined {
    const { operation, args, parameters } = node;
    const gather = (nodes: readonly Node[]): Node[] => {
      const pieces = nodes.flatMap((arg) => this.pieces(arg, least, depth));
      this.graph.spend(pieces.length);
      return [...new Set(pieces)];
    };
    if (operation === (least ? minimum : maximum)) return gather(args);
    if (operation === absolute && !least) return gather([args[0], negate(this.graph, args[0])]);

    const lists = args.map((arg, k) => {
      const direction = slope(node, k);
      return direction === 0 ? [arg] : this.pieces(arg, least === direction > 0, depth);
    });
    const rows = args.some((arg) => this.crowded.has(arg)) ? undefined : choices(lists);
    if (!rows) this.crowded.add(node);
    if (this.exhausted || lists.every((list) => list.length === 1)) return undefined;
    return rows?.map((row) => this.graph.apply(operation, row, parameters));
  }
}

/** 1 if the node rises with its k-th argument, −1 if it falls, and 0 if that is not known. */
function slope({ operation, args, parameters }: Node, k: number): number {
  if (operation === weightedSum) return Math.sign(parameters[k]) || 0;
  if (operation === minimum || operation === maximum || operation === exponential) return 1;
  // Only the first factor is split: pieces of both could be negative, with a product that is too large.
  if ((operation === divide || operation === multiply) && k === 0) {
    const [low, high] = args[1].range;
    return low > 0 ? 1 : high < 0 ? -1 : 0;
  }
  return 0;
}
