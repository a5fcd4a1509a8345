import { ANY, type Operation, type Range } from "./operation.js";
import { Fault } from "./source.js";

/** One number for each point. Equal subexpressions are the same node. */
export interface Node {
  readonly id: number;
  readonly operation: Operation;
  readonly args: readonly Node[];
  readonly parameters: readonly number[];
  readonly range: Range;
  /** Always 1, 0 or NaN. */
  readonly logical: boolean;
  /** Whether it changes from point to point, and from row to row of a table. */
  readonly byPoint: boolean;
  readonly byRow: boolean;
}

export const constant: Operation = {
  cost: 0.2,
  total: true,
  run: (out, _, [value]) => void out.fill(value),
  range: (_, [value]) => [value, value],
};

/** The column of the points that its parameter names. It is read in place, so nothing runs. */
export const input: Operation = { cost: 0, run: () => {} };

/** The value of a node that is the same at every point. */
export function constantValue(node: Node): number | undefined {
  return node.operation === constant ? node.parameters[0] : undefined;
}

const MOST_WORK = 2_000_000;

/** Makes nodes, sharing repeats and folding constants, within a limit on the work. */
export class Graph {
  /** Operations and operands handled so far. */
  work = 0;
  limit = MOST_WORK;
  private count = 0;
  private readonly known = new Map<Operation, Map<string, Node>>();

  /** Input columns from `firstRowColumn` on are those of a table. */
  constructor(private readonly firstRowColumn = Infinity) {}

  spend(work: number): void {
    this.work += work;
    if (this.work <= this.limit) return;
    throw new Fault(
      `The formulas are too large: with vectors written out, they pass the limit of ${MOST_WORK.toLocaleString("en")} operations and operands. Use shorter vectors or fewer terms.`,
    );
  }

  constant(value: number): Node {
    return this.intern(constant, [], [value]);
  }

  input(column: number): Node {
    return this.intern(input, [], [column]);
  }

  apply(operation: Operation, args: readonly Node[], parameters: readonly number[] = []): Node {
    if (args.some((arg) => arg.operation !== constant))
      return this.intern(operation, args, parameters);
    this.spend(args.length);
    const out = new Float64Array(1);
    operation.run(
      out,
      args.map((arg) => Float64Array.of(arg.parameters[0])),
      parameters,
    );
    return this.constant(out[0]);
  }

  /** Joins nodes by an associative operation, as a balanced tree. */
  join(operation: Operation, nodes: readonly Node[], start = 0, end = nodes.length): Node {
    if (end - start === 1) return nodes[start];
    const middle = (start + end + 1) >> 1;
    return this.apply(operation, [
      this.join(operation, nodes, start, middle),
      this.join(operation, nodes, middle, end),
    ]);
  }

  private intern(operation: Operation, args: readonly Node[], parameters: readonly number[]): Node {
    this.spend(1 + args.length);
    let key = "";
    for (const arg of args) key += `${arg.id},`;
    for (const value of parameters) key += Object.is(value, -0) ? "-0;" : `${value};`;

    let nodes = this.known.get(operation);
    if (!nodes) this.known.set(operation, (nodes = new Map()));
    let node = nodes.get(key);
    if (!node) nodes.set(key, (node = this.create(operation, args, parameters)));
    return node;
  }

  private create(operation: Operation, args: readonly Node[], parameters: readonly number[]): Node {
    const bounds =
      operation.range?.(
        args.map((arg) => arg.range),
        parameters,
      ) ?? ANY;
    const range = bounds[0] <= bounds[1] ? bounds : ANY;
    const logical =
      operation === constant
        ? [0, 1, NaN].includes(parameters[0])
        : (operation.logical?.(args.map((arg) => arg.logical)) ?? false);
    const isInput = operation === input;
    const byRow = isInput ? parameters[0] >= this.firstRowColumn : args.some((arg) => arg.byRow);
    const byPoint = isInput ? !byRow : args.some((arg) => arg.byPoint);
    return { id: this.count++, operation, args, parameters, range, logical, byPoint, byRow };
  }
}

/** Every node that the roots need, each after its arguments. Depth first, so few values are live at once. */
export function evaluationOrder(roots: readonly Node[]): Node[] {
  const order: Node[] = [];
  const seen = new Set<Node>();
  const stack: { node: Node; next: number }[] = [];
  const visit = (node: Node): void => {
    if (!seen.has(node)) stack.push({ node, next: 0 });
    seen.add(node);
  };
  for (const root of roots) {
    visit(root);
    while (stack.length > 0) {
      const top = stack[stack.length - 1];
      if (top.next < top.node.args.length) visit(top.node.args[top.next++]);
      else {
        order.push(top.node);
        stack.pop();
      }
    }
  }
  return order;
}
