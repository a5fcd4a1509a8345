import { maximum, minimum, multiply } from "./arithmetic.js";
import { asQuorum, subsets, type Quorum } from "./counts.js";
import { constantValue, type Graph, type Node } from "./graph.js";
import { Jumps } from "./jumps.js";
import { and, atMost, equal, less, not, or, select } from "./logic.js";
import { both, either, gap, kthSmallest } from "./margin-operations.js";
import { choices, DEEPEST_SPLIT, MOST_BRANCHES, Splitter } from "./splitter.js";

/** Margins whose union is a condition: it holds where any of them is negative. */
type Branches = readonly Node[];

/** The margin of a ≤ b at a tie: negative, but too small to disturb the order of the others. */
const TIE = -1e-300;

const isImpossible = (margin: Node): boolean => (constantValue(margin) ?? NaN) >= 0;
const isCertain = (margin: Node): boolean => (constantValue(margin) ?? NaN) < 0;

export function eventBranches(graph: Graph, event: Node): Branches {
  return new Margins(graph, event).of(event, true, 0);
}

class Margins {
  private readonly known = new Map<number, Branches>();
  private readonly splitter: Splitter;
  private readonly jumps: Jumps;

  constructor(
    private readonly graph: Graph,
    event: Node,
  ) {
    this.jumps = new Jumps(graph, event);
    this.splitter = new Splitter(graph);
  }

  /** Branches for where `condition` holds, or for where it fails. */
  of(condition: Node, holds: boolean, depth: number): Branches {
    const key = 2 * condition.id + Number(holds);
    const branches = this.known.get(key) ?? this.derive(condition, holds, depth + 1);
    this.known.set(key, branches);
    return branches;
  }

  private derive(condition: Node, holds: boolean, depth: number): Branches {
    const { operation, args } = condition;
    if (depth > DEEPEST_SPLIT) return this.step(condition, holds);
    const [a, b, c] = args;
    const inner = (arg: Node): Branches => this.of(arg, holds, depth);
    switch (operation) {
      case not:
        return this.of(a, !holds, depth);
      case and:
      case minimum:
      case multiply:
        return holds ? this.intersection(args.map(inner)) : this.union(args.map(inner));
      case or:
      case maximum:
        return holds ? this.union(args.map(inner)) : this.intersection(args.map(inner));
      case select:
        return this.cases(a, inner(b), inner(c), depth);
      case less:
      case atMost:
        return holds
          ? this.below(a, b, operation === less, depth)
          : this.below(b, a, operation !== less, depth);
      case equal: {
        const sides = [this.below(a, b, !holds, depth), this.below(b, a, !holds, depth)];
        return holds ? this.intersection(sides) : this.union(sides);
      }
      default:
        return this.step(condition, holds);
    }
  }

  /** Branches for a < b, or for a ≤ b. */
  private below(a: Node, b: Node, strict: boolean, depth: number): Branches {
    const { graph, splitter } = this;
    const margin = (sides: Node[]): Node => graph.apply(gap, sides, [strict ? 0 : TIE]);
    if (depth > DEEPEST_SPLIT || splitter.exhausted) return [margin([a, b])];

    const quorum = asQuorum(graph, a, b, strict);
    if (quorum) return this.quorum(quorum, depth);
    const ternary = [a, b].find((side) => side.operation === select);
    if (ternary) {
      const [test, ...values] = ternary.args;
      const [ifTrue, ifFalse] = values.map((value) =>
        ternary === a
          ? this.below(value, b, strict, depth + 1)
          : this.below(a, value, strict, depth + 1),
      );
      return this.cases(test, ifTrue, ifFalse, depth);
    }
    const jump = this.jumps.first([a, b]);
    if (jump) {
      const [ifTrue, ifFalse] = [true, false].map((holds) => {
        const [left, right] = this.jumps.assuming([a, b], jump, holds);
        return this.below(left, right, strict, depth + 1);
      });
      return this.cases(jump, ifTrue, ifFalse, depth);
    }
    const pairs = choices([splitter.pieces(a, true), splitter.pieces(b, false)]) ?? [[a, b]];
    return this.union([pairs.map(margin)]);
  }

  private cases(test: Node, ifTrue: Branches, ifFalse: Branches, depth: number): Branches {
    return this.union([
      this.intersection([this.of(test, true, depth), ifTrue]),
      this.intersection([this.of(test, false, depth), ifFalse]),
    ]);
  }

  private quorum({ conditions, holds, needed }: Quorum, depth: number): Branches {
    const { graph } = this;
    if (needed < 1 || needed > conditions.length) return [graph.constant(needed < 1 ? -1 : 1)];
    const members = conditions.map((condition) => this.of(condition, holds, depth));
    if (needed === 1) return this.union(members);
    const groups = subsets(members, needed, MOST_BRANCHES);
    if (groups) return this.union(groups.map((group) => this.intersection(group)));
    return [
      graph.apply(
        kthSmallest,
        members.map((member) => graph.join(either, member)),
        [needed],
      ),
    ];
  }

  /** Past the limit, neighbouring branches share a margin. */
  private union(parts: readonly Branches[]): Branches {
    const all = [...new Set(parts.flat())];
    const possible = all.filter((margin) => !isImpossible(margin));
    const branches = possible.length > 0 ? possible : all.slice(0, 1);
    const count = Math.min(branches.length, this.splitter.exhausted ? 1 : MOST_BRANCHES);
    const edge = (k: number): number => Math.floor((k * branches.length) / count);
    this.graph.spend(count);
    return Array.from({ length: count }, (_, k) =>
      this.graph.join(either, branches, edge(k), edge(k + 1)),
    );
  }

  /** Distributes over the parts' unions while the branches stay few. */
  private intersection(parts: readonly Branches[]): Branches {
    const { graph } = this;
    const distribute = parts.length <= MOST_BRANCHES && !this.splitter.exhausted;
    const rows = (distribute ? choices(parts) : undefined) ?? [
      parts.map((part) => graph.join(either, part)),
    ];
    return rows.map((row) => {
      const open = row.filter((margin) => !isCertain(margin));
      return row.find(isImpossible) ?? (open.length > 0 ? graph.join(both, open) : row[0]);
    });
  }

  /** ±½: right in sign, but with no slope to follow. */
  private step(condition: Node, holds: boolean): Branches {
    const half = this.graph.constant(0.5);
    return [this.graph.apply(gap, holds ? [half, condition] : [condition, half], [0])];
  }
}
