import { ALWAYS, NEVER, type Gate, type SumGate } from "@is/math";
import type { Graph } from "../graph.js";

/** Makes gates, sharing repeats and folding constants, within the graph's limit on work. */
export class Gates {
  readonly list: Gate[] = [{ kind: "constant" }, { kind: "constant" }];
  private readonly known = new Map<string, number>();

  constructor(private readonly graph: Graph) {}

  above(column: number, cut: number): number {
    return this.intern(`${column}>${cut}`, { kind: "above", column, cut });
  }

  choice(test: number, ifTrue: number, ifFalse: number): number {
    if (test === ALWAYS || ifTrue === ifFalse) return ifTrue;
    if (test === NEVER) return ifFalse;
    if (ifTrue === ALWAYS && ifFalse === NEVER) return test;
    return this.intern(`${test}?${ifTrue}:${ifFalse}`, { kind: "choice", test, ifTrue, ifFalse });
  }

  and(a: number, b: number): number {
    return this.choice(a, b, NEVER);
  }

  or(a: number, b: number): number {
    return this.choice(a, ALWAYS, b);
  }

  not(a: number): number {
    return this.choice(a, NEVER, ALWAYS);
  }

  sum(gate: SumGate): number {
    return this.list.push(gate) - 1;
  }

  /** Picks `branches[k]` where a quantity takes its k-th value. `passes(k)` says that it is higher. */
  select(branches: readonly number[], passes: (k: number) => number): number {
    this.graph.spend(branches.length);
    return branches.reduce((lower, branch, k) =>
      branch === branches[k - 1] ? lower : this.choice(passes(k - 1), branch, lower),
    );
  }

  /** The cuts that some gates of one input test it against, unless a sum among them has none. */
  cutsUnder(roots: readonly number[]): number[] | undefined {
    const cuts: number[] = [];
    const reached = new Set(roots);
    for (const index of reached) {
      const gate = this.list[index];
      this.graph.spend(1);
      if (gate.kind === "above") cuts.push(gate.cut);
      else if (gate.kind === "choice") reached.add(gate.test).add(gate.ifTrue).add(gate.ifFalse);
      else if (gate.kind === "sum")
        for (const term of gate.terms) {
          if (!term.cuts) return undefined;
          cuts.push(...term.cuts);
        }
    }
    return cuts;
  }

  private intern(key: string, gate: Gate): number {
    this.graph.spend(1);
    const index = this.known.get(key) ?? this.list.push(gate) - 1;
    this.known.set(key, index);
    return index;
  }
}
