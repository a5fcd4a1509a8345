import { divide, weightedSum } from "./arithmetic.js";
import { constant, constantValue, evaluationOrder, input, type Node } from "./graph.js";
import type { Range } from "./operation.js";

/** constant + Σ slopes[k] · input[columns[k]], with the columns in rising order. */
export interface LinearForm {
  readonly constant: number;
  readonly columns: readonly number[];
  readonly slopes: readonly number[];
}

/** Whether interval arithmetic proves every step finite, for all inputs within ±limit. */
export function staysFinite(roots: readonly Node[], limit: number): boolean {
  const ranges = new Map<Node, Range>();
  function rangeOf({ operation, args, parameters }: Node): Range | undefined {
    if (operation === input) return [-limit, limit];
    const given = args.map((arg) => ranges.get(arg)!);
    return operation.total ? operation.range?.(given, parameters) : undefined;
  }
  for (const node of evaluationOrder(roots)) {
    const range = rangeOf(node);
    if (!range?.every(Number.isFinite)) return false;
    ranges.set(node, range);
  }
  return true;
}

/** The factors by which a node takes its first arguments, if it is a linear function of them. */
function factorsOf({ operation, args, parameters }: Node): readonly number[] | undefined {
  if (operation === weightedSum) return parameters;
  const divisor = operation === divide ? constantValue(args[1]) : undefined;
  return divisor === undefined ? undefined : [1 / divisor];
}

/** Hands each node's coefficient down to its arguments, as reverse-mode differentiation does. */
export function linearFormOf(root: Node): LinearForm | undefined {
  const coefficients = new Map([[root, 1]]);
  const terms: [column: number, slope: number][] = [];
  let offset = 0;
  for (const node of evaluationOrder([root]).reverse()) {
    const { operation, args, parameters } = node;
    const own = coefficients.get(node) ?? 0;
    if (operation === input) terms.push([parameters[0], own]);
    else if (operation === constant) offset += own * parameters[0];
    else {
      const factors = factorsOf(node);
      if (!factors) return undefined;
      factors.forEach((factor, k) =>
        coefficients.set(args[k], (coefficients.get(args[k]) ?? 0) + own * factor),
      );
    }
  }
  terms.sort(([a], [b]) => a - b);
  const slopes = terms.map(([, slope]) => slope);
  if (![offset, ...slopes].every(Number.isFinite)) return undefined;
  return { constant: offset, columns: terms.map(([column]) => column), slopes };
}
