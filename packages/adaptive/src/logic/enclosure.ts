import { ALWAYS, NEVER, type ChoiceGate, type Circuit } from "@is/math";
import type { Level } from "./cells.js";
import { gatesInUse } from "./circuit.js";
import { Diagram } from "./diagram.js";
import { sumNode } from "./sum-diagram.js";

/** Two regions: the event holds all over the inner one, and nowhere beyond the outer one. */
export interface Enclosure {
  readonly diagram: Diagram;
  readonly inner: number;
  readonly outer: number;
}

/** About two million nodes with two edges each, which take about a second and 100 MB. */
const MOST_WORK = 1e7;
/** The work that rounded sums share, in each of the two regions. */
const ROUNDED_WORK = 3e6;

/** One region of a choice. Where a test counts against the event, it is taken from the other region. */
function choiceNode(
  diagram: Diagram,
  { test, ifTrue, ifFalse }: ChoiceGate,
  own: Int32Array,
  other: Int32Array,
): number {
  const [a, b] = [own[ifTrue], own[ifFalse]];
  if (own[test] === other[test] || a === ALWAYS || b === NEVER)
    return diagram.choose(own[test], a, b);
  if (a === NEVER || b === ALWAYS) return diagram.choose(other[test], a, b);
  const whenTrue = diagram.choose(own[test], a, NEVER);
  return diagram.choose(whenTrue, ALWAYS, diagram.choose(other[test], NEVER, b));
}

/** Builds the circuit's diagram. The regions differ only where a sum is not known exactly. */
export function enclose(circuit: Circuit, levels: readonly Level[], isRounded: boolean): Enclosure {
  const { gates, root } = circuit;
  const widths = levels.map(({ lows }) => lows.length);
  const diagram = new Diagram(widths, MOST_WORK);
  const levelOf = new Map(levels.map(({ column }, level) => [column, level]));
  const used = gatesInUse(circuit);
  const sums = used.filter((index) => gates[index].kind === "sum").length;
  const work = isRounded ? ROUNDED_WORK / sums : undefined;
  const [inner, outer] = [new Int32Array(gates.length), new Int32Array(gates.length)];
  inner[ALWAYS] = outer[ALWAYS] = ALWAYS;
  for (const index of used) {
    const gate = gates[index];
    if (gate.kind === "above") {
      const level = levelOf.get(gate.column)!;
      const children = Int32Array.from(levels[level].lows, (x) => (x > gate.cut ? ALWAYS : NEVER));
      inner[index] = outer[index] = diagram.node(level, children);
    } else if (gate.kind === "sum") {
      inner[index] = sumNode(diagram, gate, levels, { levelOf, side: -1, work });
      outer[index] = sumNode(diagram, gate, levels, { levelOf, side: 1, work });
    } else if (gate.kind === "choice") {
      const isSharp = [gate.test, gate.ifTrue, gate.ifFalse].every((k) => inner[k] === outer[k]);
      inner[index] = choiceNode(diagram, gate, inner, outer);
      outer[index] = isSharp ? inner[index] : choiceNode(diagram, gate, outer, inner);
    }
  }
  return { diagram, inner: inner[root], outer: outer[root] };
}

/** A term this far below the largest, in logs, cannot change a sum. */
const NEGLIGIBLE = 45;

/** For each node under `root`, the log probability that it leads to `outcome`. */
export function logChances(
  diagram: Diagram,
  levels: readonly Level[],
  root: number,
  outcome: number,
): Float64Array {
  const { starts, edges, widths } = diagram;
  const isReached = new Uint8Array(root + 1);
  isReached[root] = 1;
  for (let node = root; node > ALWAYS; node--) {
    const end = isReached[node] ? starts[node] + widths[diagram.levels[node]] : 0;
    for (let edge = starts[node]; edge < end; edge++) isReached[edges[edge]] = 1;
  }
  const logs = new Float64Array(root + 2).fill(-Infinity);
  logs[outcome] = 0;
  for (let node = ALWAYS + 1; node <= root; node++) {
    if (!isReached[node]) continue;
    const { logMasses } = levels[diagram.levels[node]];
    const start = starts[node];
    let peak = -Infinity;
    for (let cell = 0; cell < logMasses.length; cell++)
      peak = Math.max(peak, logMasses[cell] + logs[edges[start + cell]]);
    let sum = 0;
    for (let cell = 0; cell < logMasses.length; cell++) {
      const log = logMasses[cell] + logs[edges[start + cell]] - peak;
      if (log > -NEGLIGIBLE) sum += Math.exp(log);
    }
    logs[node] = Math.min(0, peak + Math.log(sum));
  }
  return logs;
}
