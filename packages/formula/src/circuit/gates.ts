import type { Graph } from "../graph.js";

/** One addend of a sum: a function of one input. */
export interface Term {
  readonly column: number;
  /** It changes only just above these. If they are left out, it is monotone in a discrete input. */
  readonly cuts?: readonly number[];
  readonly at: (inputs: Float64Array) => Float64Array;
}

/** Holds where start + Σ terms is above the bound. */
export interface SumGate {
  readonly kind: "sum";
  readonly start: number;
  readonly terms: readonly Term[];
  readonly bound: number;
  /** Which orders of adding round just as the formula does: any, the one given, or none. */
  readonly exactOrder: "any" | "given" | "none";
}

/** A condition. A choice names earlier gates by index, and stands for `and`, `or` and `not` too. */
export type Gate =
  | { readonly kind: "constant" }
  | { readonly kind: "above"; readonly column: number; readonly cut: number }
  | {
      readonly kind: "choice";
      readonly test: number;
      readonly ifTrue: number;
      readonly ifFalse: number;
    }
  | SumGate;

/** An event as logic over its inputs. Gate 0 never holds, and gate 1 always does. */
export interface Circuit {
  readonly gates: readonly Gate[];
  readonly root: number;
}

export const NEVER = 0;
export const ALWAYS = 1;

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
