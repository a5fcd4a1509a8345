import { ALWAYS, NEVER } from "@is/math";
import { OutOfReach } from "./circuit.js";

/** Besides its edges, each node that is visited costs this much work. */
export const NODE_WORK = 3;
const FIRST_ROOM = 256;

function grown(old: Int32Array, length: number): Int32Array {
  const larger = new Int32Array(length);
  larger.set(old);
  return larger;
}

const mixed = (hash: number, value: number): number => {
  const product = Math.imul(hash ^ value, 0x9e3779b1);
  return product ^ (product >>> 15);
};

/**
 * A reduced, ordered decision diagram with many roots. A node tests the input of its level, and has
 * one edge for each cell of that input. Nodes 0 and 1 are the outcomes, and edges lead to lower numbers.
 */
export class Diagram {
  size = 2;
  work = 0;
  levels: Int32Array = new Int32Array(FIRST_ROOM);
  /** Where each node's edges start. */
  starts: Int32Array = new Int32Array(FIRST_ROOM);
  edges: Int32Array = new Int32Array(FIRST_ROOM);
  #edgeCount = 0;
  /** An open hash table of the nodes, in which 0 is a free place. */
  #unique = new Int32Array(2 * FIRST_ROOM);
  /** Recent answers of `choose`, each after its three arguments. */
  #recent = new Int32Array(4 * FIRST_ROOM);
  /** The calls of `choose` under way: three arguments, the level, and the next cell. */
  readonly #calls: Int32Array;
  /** The children found so far by those calls. No two of them share a level. */
  readonly #found: Int32Array[];

  constructor(
    readonly widths: readonly number[],
    private readonly mostWork: number,
  ) {
    this.levels.fill(widths.length, 0, 2);
    this.#calls = new Int32Array(5 * widths.length);
    this.#found = widths.map((width) => new Int32Array(width));
  }

  spend(work: number): void {
    if ((this.work += work) > this.mostWork) throw new OutOfReach();
  }

  /** Gives up at once if so much more work would pass the limit. */
  foresee(work: number): void {
    if (this.work + work > this.mostWork) throw new OutOfReach();
  }

  /** The node whose edges are those of `children` from `first` on. */
  node(level: number, children: Int32Array, first = 0): number {
    const width = this.widths[level];
    this.spend(width + NODE_WORK);
    let alike = 1;
    while (alike < width && children[first + alike] === children[first]) alike++;
    if (alike === width) return children[first];
    if (this.size === this.levels.length) this.#grow();
    const place = this.#placeOf(level, children, first);
    if (this.#unique[place] !== 0) return this.#unique[place];
    const start = this.#edgeCount;
    this.#edgeCount += width;
    if (this.#edgeCount > this.edges.length) this.edges = grown(this.edges, 2 * this.#edgeCount);
    for (let cell = 0; cell < width; cell++) this.edges[start + cell] = children[first + cell];
    this.levels[this.size] = level;
    this.starts[this.size] = start;
    return (this.#unique[place] = this.size++);
  }

  /** The node of "if `test` then `ifTrue` else `ifFalse`". Its own stack lets it go to any depth. */
  choose(test: number, ifTrue: number, ifFalse: number): number {
    const calls = this.#calls;
    let top = -5;
    for (;;) {
      if (ifTrue === test) ifTrue = ALWAYS;
      if (ifFalse === test) ifFalse = NEVER;
      let answer = this.#known(test, ifTrue, ifFalse);
      if (answer < 0) {
        const { levels } = this;
        top += 5;
        calls[top] = test;
        calls[top + 1] = ifTrue;
        calls[top + 2] = ifFalse;
        calls[top + 3] = Math.min(levels[test], levels[ifTrue], levels[ifFalse]);
        calls[top + 4] = 0;
      }
      while (answer >= 0) {
        if (top < 0) return answer;
        const level = calls[top + 3];
        this.#found[level][calls[top + 4]++] = answer;
        if (calls[top + 4] < this.widths[level]) break;
        answer = this.node(level, this.#found[level]);
        const slot = this.#slotOf(calls[top], calls[top + 1], calls[top + 2]);
        for (let k = 0; k < 3; k++) this.#recent[slot + k] = calls[top + k];
        this.#recent[slot + 3] = answer;
        top -= 5;
      }
      test = this.#child(calls[top], calls[top + 3], calls[top + 4]);
      ifTrue = this.#child(calls[top + 1], calls[top + 3], calls[top + 4]);
      ifFalse = this.#child(calls[top + 2], calls[top + 3], calls[top + 4]);
    }
  }

  /** Where a node leads when the input of `level` is in `cell`. A later node stays where it is. */
  #child(node: number, level: number, cell: number): number {
    return this.levels[node] === level ? this.edges[this.starts[node] + cell] : node;
  }

  /** The answer of `choose` if it is plain or recent, and otherwise −1. */
  #known(test: number, ifTrue: number, ifFalse: number): number {
    if (test === ALWAYS || ifTrue === ifFalse) return ifTrue;
    if (test === NEVER) return ifFalse;
    if (ifTrue === ALWAYS && ifFalse === NEVER) return test;
    const recent = this.#recent;
    const slot = this.#slotOf(test, ifTrue, ifFalse);
    const isSame =
      recent[slot] === test && recent[slot + 1] === ifTrue && recent[slot + 2] === ifFalse;
    return isSame ? recent[slot + 3] : -1;
  }

  #slotOf(test: number, ifTrue: number, ifFalse: number): number {
    return (mixed(mixed(mixed(0, test), ifTrue), ifFalse) << 2) & (this.#recent.length - 1);
  }

  #placeOf(level: number, children: Int32Array, first: number): number {
    const { edges, starts, levels } = this;
    const width = this.widths[level];
    const mask = this.#unique.length - 1;
    let hash = mixed(0, level);
    for (let cell = 0; cell < width; cell++) hash = mixed(hash, children[first + cell]);
    for (let place = hash & mask; ; place = (place + 1) & mask) {
      const node = this.#unique[place];
      if (node === 0) return place;
      if (levels[node] !== level) continue;
      let cell = 0;
      while (cell < width && edges[starts[node] + cell] === children[first + cell]) cell++;
      if (cell === width) return place;
    }
  }

  #grow(): void {
    const room = 2 * this.size;
    this.levels = grown(this.levels, room);
    this.starts = grown(this.starts, room);
    this.#unique = new Int32Array(2 * room);
    this.#recent = new Int32Array(4 * room);
    for (let node = 2; node < this.size; node++)
      this.#unique[this.#placeOf(this.levels[node], this.edges, this.starts[node])] = node;
  }
}
