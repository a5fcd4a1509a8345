import { negate, power, product, sum, truth, unequal } from "./algebra.js";
import { divide } from "./arithmetic.js";
import { call } from "./functions.js";
import { constantValue, type Graph, type Node } from "./graph.js";
import { and, atMost, equal, less, not, or, select } from "./logic.js";
import type { Template } from "./log-densities.js";
import { parse, type Chain, type Parsed, type Syntax } from "./parse.js";
import { pick } from "./pick.js";
import { blame, Fault } from "./source.js";
import type { Token } from "./tokens.js";
import { CONSTANTS, elementwise, type Value } from "./values.js";

type Compound = Extract<Syntax, { parts: Syntax[] }>;

/** Turns a syntax tree into nodes, with vectors written out. */
export function lower(
  graph: Graph,
  { source, syntax }: Parsed,
  lookUp: (name: string) => Value,
): Value {
  const visit = (tree: Syntax): Value =>
    blame(source, tree.at, () => {
      if (tree.kind === "number") return [graph.constant(tree.value)];
      if (tree.kind === "name") return lookUp(tree.name);
      const parts = tree.parts.map(visit);
      const indexing = tree.kind === "index";
      if (!indexing) for (const part of parts) graph.spend(part.length - 1);
      const value = combine(graph, tree, parts);
      graph.spend(value.length - 1);
      return value;
    });
  return visit(syntax);
}

function combine(graph: Graph, tree: Compound, parts: readonly Value[]): Value {
  switch (tree.kind) {
    case "call":
      return call(graph, tree.name, parts, (template) => expand(graph, template, parts));
    case "vector":
      return parts.flat();
    case "index": {
      const [vector, from, to = from] = parts;
      if (parts.length === 2 && from.every(({ byRow, byPoint }) => byRow && !byPoint))
        return from.map((index) => graph.apply(pick, [index, ...vector]));
      const [first, last] = [position(from, vector), position(to, vector)];
      if (last < first)
        throw new Fault(`The range ${first}:${last} is empty. Put the smaller index first.`);
      return vector.slice(first - 1, last);
    }
    case "negate":
      return elementwise(parts, ([x]) => negate(graph, x));
    case "not":
      return elementwise(parts, ([x]) => graph.apply(not, [truth(graph, x)]));
    case "power":
      return elementwise(parts, ([base, exponent]) => power(graph, base, exponent));
    case "ternary":
      return elementwise(parts, ([test, a, b]) => graph.apply(select, [truth(graph, test), a, b]));
    default:
      return elementwise(parts, (operands) => chain(graph, tree.kind, tree.operators, operands));
  }
}

/** Writes a template out for each element of its arguments. */
function expand(graph: Graph, { parameters, body }: Template, args: readonly Value[]): Value {
  const { syntax } = parse({ text: body, path: [] });
  return elementwise(args, (nodes) => {
    const visit = (tree: Syntax): Value => {
      if (tree.kind === "number") return [graph.constant(tree.value)];
      if (tree.kind !== "name") return combine(graph, tree, tree.parts.map(visit));
      const constant = CONSTANTS.get(tree.name);
      return [
        constant === undefined ? nodes[parameters.indexOf(tree.name)] : graph.constant(constant),
      ];
    };
    return visit(syntax)[0];
  });
}

function chain(
  graph: Graph,
  kind: Chain,
  operators: readonly Token[],
  operands: readonly Node[],
): Node {
  switch (kind) {
    case "or":
    case "and":
      return graph.join(
        kind === "or" ? or : and,
        operands.map((operand) => truth(graph, operand)),
      );
    case "comparison":
      return graph.join(
        and,
        operators.map(({ text }, k) => compare(graph, text, operands[k], operands[k + 1])),
      );
    case "sum":
      return sum(graph, operands, [1, ...operators.map(({ text }) => (text === "-" ? -1 : 1))]);
    case "product":
      return operands.reduce((a, b, k) =>
        operators[k - 1].text === "*" ? product(graph, a, b) : graph.apply(divide, [a, b]),
      );
  }
}

function compare(graph: Graph, symbol: string, a: Node, b: Node): Node {
  if (symbol === "==") return graph.apply(equal, [a, b]);
  if (symbol === "!=") return unequal(graph, a, b);
  return graph.apply(
    symbol.endsWith("=") ? atMost : less,
    symbol.startsWith("<") ? [a, b] : [b, a],
  );
}

function position(index: Value, { length }: Value): number {
  const value = index.length === 1 ? constantValue(index[0]) : undefined;
  if (value === undefined) throw new Fault("An index must be one fixed number, as in x[1].");
  if (Number.isInteger(value) && value >= 1 && value <= length) return value;
  throw new Fault(`There is no element ${value}. Use a whole number from 1 to ${length}.`);
}
