import { createColumns } from "@is/core";
import { ALWAYS, NEVER, type Circuit } from "@is/math";
import type { Level } from "./cells.js";
import { gatesInUse, operandsOf, OutOfReach } from "./circuit.js";

/** A formula with no negation above its leaves. A leaf holds in the cells where `holds` is 1. */
type Part =
  | { readonly kind: "leaf"; readonly level: number; readonly holds: Float64Array }
  | { readonly kind: "and" | "or" | "either"; readonly a: number; readonly b: number };

/** Keeps a product of positive guesses from underflowing to 0, which would rule its path out. */
const LEAST_GUESS = 1e-280;

/** The inputs, from the one that the root reaches by the most paths. */
export function mostSharedFirst(circuit: Circuit, columns: readonly number[]): number[] {
  const paths = new Float64Array(circuit.gates.length);
  const byColumn = new Map(columns.map((column) => [column, 0]));
  paths[circuit.root] = 1;
  for (const index of gatesInUse(circuit).reverse()) {
    const gate = circuit.gates[index];
    for (const operand of operandsOf(gate)) paths[operand] += paths[index];
    if (gate.kind === "above") byColumn.set(gate.column, byColumn.get(gate.column)! + paths[index]);
  }
  return columns.toSorted((a, b) => byColumn.get(b)! - byColumn.get(a)! || 0);
}

/** Moves negations to the leaves, so that no guess is a difference from 1. The root comes last. */
function partsOf(circuit: Circuit, levels: readonly Level[]): Part[] {
  const levelOf = new Map(levels.map(({ column }, level) => [column, level]));
  const all: Part[] = [];
  const add = (part: Part): number => all.push(part) - 1;
  // For each gate, the part that says that it fails, and the part that says that it holds.
  const forms: number[][] = [];
  for (const index of gatesInUse(circuit)) {
    const gate = circuit.gates[index];
    if (gate.kind === "constant") continue;
    if (gate.kind === "sum") throw new OutOfReach();
    forms[index] = [NEVER, ALWAYS].map((outcome) => {
      if (gate.kind === "above") {
        const level = levelOf.get(gate.column)!;
        const holds = levels[level].lows.map((x) => Number(Number(x > gate.cut) === outcome));
        return add({ kind: "leaf", level, holds });
      }
      const [test, branches] = [forms[gate.test], [gate.ifFalse, gate.ifTrue]];
      const fixed = branches.findIndex((branch) => branch <= ALWAYS);
      if (fixed < 0) {
        const [a, b] = branches.map((to, k) =>
          add({ kind: "and", a: test[k], b: forms[to][outcome] }),
        );
        return add({ kind: "either", a, b });
      }
      const isEnough = branches[fixed] === outcome;
      const [a, other] = [test[isEnough ? fixed : 1 - fixed], branches[1 - fixed]];
      return other <= ALWAYS
        ? a
        : add({ kind: isEnough ? "or" : "and", a, b: forms[other][outcome] });
    });
  }
  if (circuit.root <= ALWAYS) throw new OutOfReach();
  const used = new Set([forms[circuit.root][ALWAYS]]);
  for (const index of used) {
    const part = all[index];
    if (part.kind !== "leaf") used.add(part.a).add(part.b);
  }
  const places = new Map([...used].sort((a, b) => a - b).map((index, place) => [index, place]));
  return [...places.keys()].map((index) => {
    const part = all[index];
    return part.kind === "leaf"
      ? part
      : { ...part, a: places.get(part.a)!, b: places.get(part.b)! };
  });
}

/**
 * For each of many paths, a guess at the event's probability given the inputs decided so far. It
 * is 0 only if the event is ruled out. It treats the operands of every gate as independent, which is
 * far too low for an `and` whose operands share an input. A generous guess gives such a gate the
 * lesser operand's probability instead, which is its upper bound, until that input is decided.
 */
export class Guesses {
  /** The parts that are recomputed for one path, over all its levels and cells. */
  readonly work: number;
  readonly #parts: readonly Part[];
  /** For each level, the parts that depend on it, in order. */
  readonly #affected: Int32Array[];
  /** For each part, the first level that changes it, and the last at which it is read. */
  readonly #spans: { first: number; last: number }[];
  /** For each part, the last level that both its operands depend on, if the guess is generous. */
  readonly #sharedUntil: Int32Array;
  #columns: readonly Float64Array[] = [];

  constructor(
    circuit: Circuit,
    private readonly levels: readonly Level[],
    limits: { readonly parts: number; readonly work: number },
    isGenerous: boolean,
  ) {
    const parts = (this.#parts = partsOf(circuit, levels));
    if (parts.length > limits.parts) throw new OutOfReach();
    const spans = (this.#spans = parts.map(() => ({ first: Infinity, last: -1 })));
    const latest = new Int32Array(parts.length).fill(-1);
    this.#sharedUntil = latest.slice();
    let work = 0;
    this.#affected = levels.map(({ lows }, level) => {
      const affected: number[] = [];
      parts.forEach((part, index) => {
        const isLeaf = part.kind === "leaf";
        if (isLeaf ? part.level !== level : Math.max(latest[part.a], latest[part.b]) < level)
          return;
        if (!isLeaf) spans[part.a].last = spans[part.b].last = level;
        if (isGenerous && !isLeaf && latest[part.a] === latest[part.b])
          this.#sharedUntil[index] = level;
        latest[index] = level;
        spans[index].first = Math.min(spans[index].first, level);
        affected.push(index);
      });
      work += affected.length * (lows.length + 1);
      if (work > limits.work) throw new OutOfReach();
      return Int32Array.from(affected);
    });
    this.work = work;
  }

  /** Starts `size` paths on which nothing is decided. */
  reset(size: number): void {
    if (this.#columns[0]?.length !== size) this.#columns = createColumns(this.#parts.length, size);
    this.#parts.forEach((part, index) => {
      const column = this.#columns[index];
      if (part.kind === "leaf") {
        const { logMasses } = this.levels[part.level];
        const mass = part.holds.reduce((sum, on, c) => sum + on * Math.exp(logMasses[c]), 0);
        column[0] = Math.min(1, Math.max(LEAST_GUESS, mass));
      } else this.#combine(part, column, 1, this.#sharedUntil[index] >= 0);
      column.fill(column[0]);
    });
  }

  /** Puts the level's input in the given cell on each of the first paths, and gives their guesses. */
  decide(level: number, cells: Int32Array, count: number): Float64Array {
    for (const index of this.#affected[level]) {
      const [part, column] = [this.#parts[index], this.#columns[index]];
      if (part.kind !== "leaf")
        this.#combine(part, column, count, this.#sharedUntil[index] > level);
      else for (let i = 0; i < count; i++) column[i] = part.holds[cells[i]];
    }
    return this.#columns[this.#parts.length - 1];
  }

  /** Makes each of the `copies` the same as its parent, in all that is still needed at `level`. */
  copy(level: number, copies: readonly number[], parents: Int32Array): void {
    this.#spans.forEach(({ first, last }, index) => {
      if (first >= level || last < level) return;
      const column = this.#columns[index];
      for (const path of copies) column[path] = column[parents[path]];
    });
  }

  #combine(
    part: Exclude<Part, { kind: "leaf" }>,
    out: Float64Array,
    count: number,
    isShared: boolean,
  ): void {
    const [a, b] = [this.#columns[part.a], this.#columns[part.b]];
    if (part.kind === "or") for (let i = 0; i < count; i++) out[i] = a[i] + b[i] * (1 - a[i]);
    else if (part.kind === "either")
      for (let i = 0; i < count; i++) out[i] = Math.min(1, a[i] + b[i]);
    else if (isShared) for (let i = 0; i < count; i++) out[i] = Math.min(a[i], b[i]);
    else
      for (let i = 0; i < count; i++) {
        const product = a[i] * b[i];
        out[i] = product > LEAST_GUESS || a[i] === 0 || b[i] === 0 ? product : LEAST_GUESS;
      }
  }
}
