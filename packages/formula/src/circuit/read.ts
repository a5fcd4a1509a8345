import { ALWAYS, NEVER, nextDouble, type Circuit } from "@is/math";
import { maximum, minimum, weightedSum } from "../arithmetic.js";
import { scalarRoots } from "../compile.js";
import { constant, constantValue, evaluationOrder, Graph, input, type Node } from "../graph.js";
import { and, atMost, equal, less, not, or, select } from "../logic.js";
import type { Range } from "../operation.js";
import type { Scope } from "../scope.js";
import { Fault, type Source } from "../source.js";
import { Gates } from "./gates.js";
import { curveOf, lastAlike, monotoneParts } from "./monotone.js";
import { countOf, PossibleValues, valuesAt, type Domain } from "./possible-values.js";
import { addendsOf, sumAsChoices, sumGate, type Reading } from "./sums.js";

const MOST_WORK = 1_000_000;
const DEEPEST = 250;
/** A sum with no more combinations of values than this is always written as choices. */
const SMALL_SUM = 64;

/** Pushes each comparison down through the formula, until it reaches the inputs or a sum of them. */
class Reader implements Reading {
  readonly gates: Gates;
  readonly possible: PossibleValues;
  private readonly known = new Map<string, number>();
  private depth = 0;

  constructor(
    readonly graph: Graph,
    domains: readonly Domain[],
    private readonly keepsSums: boolean,
  ) {
    this.gates = new Gates(graph);
    this.possible = new PossibleValues(graph, domains);
  }

  exceeds(node: Node, bound: number): number {
    const { range, values, isWhole } = this.possible.of(node);
    if (bound < range[0]) return ALWAYS;
    if (bound >= range[1]) return NEVER;
    const cut = values?.findLast((v) => v <= bound) ?? (isWhole ? Math.floor(bound) : bound);
    const key = `${node.id}>${cut}`;
    if (++this.depth > DEEPEST) throw new Fault("The formula is too deep.");
    const gate = this.known.get(key) ?? this.expand(node, cut);
    this.depth--;
    this.known.set(key, gate);
    return gate;
  }

  private reaches(node: Node, bound: number): number {
    return bound === -Infinity ? ALWAYS : this.exceeds(node, nextDouble(bound, -1));
  }

  private expand(node: Node, bound: number): number {
    const { gates } = this;
    const { operation, args } = node;
    if (operation === input) return gates.above(node.parameters[0], bound);
    const { column } = this.possible.of(node);
    const source = column === undefined ? undefined : this.graph.input(column);
    const inputs = source && this.possible.of(source).values;
    if (inputs) {
      this.graph.spend(evaluationOrder([node]).length);
      const branches = Array.from(valuesAt(node, Float64Array.from(inputs)), (value) =>
        value > bound ? ALWAYS : NEVER,
      );
      return gates.select(branches, (k) => this.exceeds(source, inputs[k]));
    }

    const operand = (k: number): number => this.exceeds(args[k], bound);
    if (operation === not) return gates.not(operand(0));
    if (operation === and || operation === minimum) return gates.and(operand(0), operand(1));
    if (operation === or || operation === maximum) return gates.or(operand(0), operand(1));
    if (operation === select) return gates.choice(this.exceeds(args[0], 0), operand(1), operand(2));
    if (operation === less || operation === atMost || operation === equal)
      return this.compared(node);
    const varying = [...args.keys()].filter((k) => args[k].operation !== constant);
    if (varying.length === 1 && !this.possible.of(args[varying[0]]).values)
      return this.inverted(node, varying[0], bound);
    const isSum = varying.length > 1 && operation === weightedSum;
    return (isSum ? this.summed(node, bound) : undefined) ?? this.split(node, bound);
  }

  private compared(node: Node): number {
    const { gates } = this;
    const [a, b] = node.args;
    const [left, right] = node.args.map(constantValue);
    if (left === undefined && right === undefined && a.logical && b.logical)
      return this.split(node, 0);
    const isMirrored = right !== undefined;
    const bound = right ?? left ?? 0;
    const subject = isMirrored
      ? a
      : left === undefined
        ? this.graph.apply(weightedSum, [b, a], [1, -1])
        : b;
    const above = (): number => this.exceeds(subject, bound);
    const from = (): number => this.reaches(subject, bound);
    if (node.operation === equal) return gates.and(from(), gates.not(above()));
    const isStrict = node.operation === less;
    if (isMirrored) return gates.not(isStrict ? from() : above());
    return isStrict ? above() : from();
  }

  /** A function of one quantity passes a bound where that quantity passes a cut, on each side of 0. */
  private inverted(node: Node, position: number, bound: number): number {
    const arg = node.args[position];
    const curve = curveOf(node, position);
    const holds = (x: number): boolean => curve(x) > bound;
    const onPart = (part: Range): number => {
      const [atLow, atHigh] = part.map((x) => (holds(x) ? ALWAYS : NEVER));
      if (atLow === atHigh) return atLow;
      this.graph.spend(32);
      return this.gates.choice(this.exceeds(arg, lastAlike(holds, part)), atHigh, atLow);
    };
    const parts = monotoneParts(curve, this.possible.of(arg).range).map(onPart);
    if (parts.length === 1) return parts[0];
    // The parts meet at 0, so each fails (or each holds) all over the other's side.
    return holds(0) ? this.gates.and(parts[0], parts[1]) : this.gates.or(parts[0], parts[1]);
  }

  private summed(sum: Node, bound: number): number | undefined {
    const { graph } = this;
    const { args, parameters } = sum;
    const last = args.length - 1;
    if (args[last].operation === constant) {
      const rest = graph.apply(weightedSum, args.slice(0, last), parameters.slice(0, last));
      const whole = graph.apply(weightedSum, [rest, args[last]], [1, parameters[last]]);
      return this.exceeds(whole, bound);
    }
    const addends = addendsOf(sum);
    const possible = addends.map(({ node }) => this.possible.of(node));
    const isKept = this.keepsSums && countOf(possible) > SMALL_SUM;
    const gate = isKept ? sumGate(this, sum, this.clearOfTies(sum, bound)) : undefined;
    if (gate) return this.gates.sum(gate);
    return possible.every(({ values }) => values) ? sumAsChoices(this, addends, bound) : undefined;
  }

  /** An equivalent bound, halfway to the node's next value if that is known. */
  private clearOfTies(node: Node, bound: number): number {
    const { values, isWhole } = this.possible.of(node);
    const next = values?.find((value) => value > bound) ?? (isWhole ? bound + 1 : bound);
    const middle = (bound + next) / 2;
    return middle < next ? middle : bound;
  }

  /** Shannon's expansion: one branch for each value of an argument that has few. */
  private split(node: Node, bound: number): number {
    const { graph } = this;
    const { operation, args, parameters } = node;
    const pivot = args.find((arg) => arg.operation !== constant && this.possible.of(arg).values);
    if (!pivot) throw new Fault("Two quantities with many values meet.");
    const values = this.possible.of(pivot).values!;
    const branches = values.map((value) => {
      const fixed = args.map((arg) => (arg === pivot ? graph.constant(value) : arg));
      return this.exceeds(graph.apply(operation, fixed, parameters), bound);
    });
    return this.gates.select(branches, (k) => this.exceeds(pivot, values[k]));
  }
}

/**
 * Reads a valid event as logic over thresholds on single inputs, and over sums of functions of
 * single inputs. With `keepsSums` off, sums are written out as logic too. There is no reading if
 * the event mixes continuous inputs in arithmetic, may be undefined, or is too large.
 */
export function readCircuit(
  source: Source,
  scope: Scope,
  domains: readonly Domain[],
  keepsSums = true,
): Circuit | undefined {
  const graph = new Graph();
  const [event] = scalarRoots(graph, [source], scope, "");
  graph.limit = graph.work + MOST_WORK;
  const reader = new Reader(graph, domains, keepsSums);
  try {
    const order = evaluationOrder([event]);
    for (const node of order) reader.possible.of(node);
    // Conditions are read from the inside out, so a long chain of them needs no deep recursion.
    for (const node of order) {
      const { values } = reader.possible.of(node);
      if (values?.length === 2) reader.exceeds(node, values[0]);
    }
    return { gates: reader.gates.list, root: reader.exceeds(event, 0) };
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}
