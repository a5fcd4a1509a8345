import { absolute, maximum, minimum, multiply, square, weightedSum } from "../arithmetic.js";
import { constant, evaluationOrder, input, type Graph, type Node } from "../graph.js";
import { select } from "../logic.js";
import { hull, type Range } from "../operation.js";
import { Fault } from "../source.js";
import { curveOf, monotoneParts } from "./monotone.js";

/** The values that an input can take. */
export interface Domain {
  readonly support: Range;
  readonly discrete: boolean;
  /** A discrete input's values, in rising order. Without them, it takes whole numbers. */
  readonly values?: readonly number[];
}

/** What a node can be. It may never take some of these values, but takes no other, and is never NaN. */
export interface Possible {
  readonly range: Range;
  /** In rising order, if they are few. */
  readonly values?: readonly number[];
  readonly isWhole: boolean;
  /** The input that it depends on, if there is only one. */
  readonly column?: number;
  /** Set if it is a monotone function of that input. */
  readonly isMonotone?: boolean;
}

const MOST_VALUES = 256;
const MOST_COMBINATIONS = 4096;
const KEEP_WHOLE = new Set([absolute, maximum, minimum, multiply, square, select, weightedSum]);

type Span = Pick<Possible, "range" | "values">;

function listed(all: Iterable<number>): Span {
  const values = Array.from(Float64Array.from(new Set(all)).sort());
  const range = [values[0], values[values.length - 1]] as const;
  if (Number.isNaN(range[1])) throw new Fault("The formula may be undefined.");
  return values.length <= MOST_VALUES ? { range, values } : { range };
}

/** Every way to take one value from each list. */
const combinations = (lists: readonly (readonly number[])[]): number[][] =>
  lists.reduce<number[][]>(
    (rows, list) => rows.flatMap((row) => list.map((value) => [...row, value])),
    [[]],
  );

export const countOf = (spans: readonly Span[]): number =>
  spans.reduce((count, { values }) => count * (values?.length ?? Infinity), 1);

function ofInput({ support, discrete, values }: Domain): Span & { isWhole: boolean } {
  if (values) return { ...listed(values), isWhole: values.every(Number.isInteger) };
  const most = discrete ? Number.MAX_SAFE_INTEGER : Number.MAX_VALUE;
  const [low, high] = [Math.max(-most, support[0]), Math.min(most, support[1])];
  if (!discrete || high - low >= MOST_VALUES) return { range: [low, high], isWhole: discrete };
  return { ...listed(Array.from({ length: high - low + 1 }, (_, k) => low + k)), isWhole: true };
}

/** Adds from left to right, as the formula does. Rounding is monotone, so the range is exact. */
function ofSum(terms: readonly Span[], weights: readonly number[]): Span {
  return terms.reduce<Span>(
    (total, term, k) => {
      if (countOf([total, term]) <= MOST_COMBINATIONS)
        return listed(total.values!.flatMap((a) => term.values!.map((b) => a + weights[k] * b)));
      const ends = total.range.flatMap((a) => term.range.map((b) => a + weights[k] * b));
      return { range: listed(ends).range };
    },
    listed([0]),
  );
}

/** Bounds each node from its arguments. A fault says that a node is beyond this analysis. */
export class PossibleValues {
  private readonly known = new Map<Node, Possible>();

  constructor(
    private readonly graph: Graph,
    readonly domains: readonly Domain[],
  ) {}

  of(node: Node): Possible {
    const possible = this.known.get(node) ?? this.find(node);
    this.known.set(node, possible);
    return possible;
  }

  private find(node: Node): Possible {
    const { operation, args, parameters } = node;
    if (operation === constant)
      return { ...listed(parameters), isWhole: Number.isInteger(parameters[0]) };
    if (operation === input)
      return { ...ofInput(this.domains[parameters[0]]), column: parameters[0], isMonotone: true };
    const given = args.map((arg) => this.of(arg));
    const varying = given.filter((_, k) => args[k].operation !== constant);
    const { column } = varying[0];
    const { isOneWay = false, ...span } = this.spanOf(node, given);
    const keepsWhole = KEEP_WHOLE.has(operation) && parameters.every(Number.isInteger);
    this.graph.spend((span.values?.length ?? 0) / 16);
    return {
      ...span,
      isWhole:
        span.values?.every(Number.isInteger) ?? (keepsWhole && given.every((arg) => arg.isWhole)),
      column: varying.every((arg) => arg.column === column) ? column : undefined,
      isMonotone: isOneWay && varying.length === 1 && varying[0].isMonotone,
    };
  }

  private spanOf(node: Node, given: readonly Possible[]): Span & { isOneWay?: boolean } {
    const { operation, parameters } = node;
    if (node.logical) return listed([0, 1]);
    if (operation === weightedSum) return { ...ofSum(given, parameters), isOneWay: true };
    if (operation === select) {
      const [, a, b] = given;
      return a.values && b.values
        ? listed([...a.values, ...b.values])
        : { range: hull(...a.range, ...b.range) };
    }
    if (countOf(given) <= MOST_COMBINATIONS) {
      const rows = combinations(given.map(({ values }) => values!));
      this.graph.spend(rows.length / 4);
      const out = new Float64Array(rows.length);
      const columns = given.map((_, k) => Float64Array.from(rows, (row) => row[k]));
      operation.run(out, columns, parameters);
      return listed(out);
    }
    const ranges = given.map(({ range }) => range);
    if (operation === minimum || operation === maximum)
      return { range: operation.range!(ranges, parameters), isOneWay: true };

    const sizes = given.map((arg) => countOf([arg]));
    const widest = sizes.indexOf(Math.max(...sizes));
    const others = given.with(widest, { ...listed([0]), isWhole: true });
    if (countOf(others) > MOST_VALUES) throw new Fault("Two quantities with many values meet.");
    let isOneWay = true;
    const ends = combinations(others.map(({ values }) => values!)).flatMap((fixed) => {
      this.graph.spend(4);
      const curve = curveOf(node, widest, fixed);
      const parts = monotoneParts(curve, ranges[widest]);
      isOneWay &&= parts.length === 1;
      return parts.flat().map(curve);
    });
    return { range: hull(...ends), isOneWay };
  }
}

/** The values of a node that depends on one input, at some values of that input. */
export function valuesAt(root: Node, inputs: Float64Array): Float64Array {
  const columns = new Map<Node, Float64Array>();
  for (const node of evaluationOrder([root])) {
    const out = inputs.slice();
    const args = node.args.map((arg) => columns.get(arg)!);
    node.operation.run(out, args, node.parameters);
    columns.set(node, out);
  }
  return columns.get(root)!;
}
