import { ALWAYS, largest, NEVER, sumOf, type SumGate } from "@is/math";
import type { Level } from "./cells.js";
import { OutOfReach } from "./circuit.js";
import { NODE_WORK, type Diagram } from "./diagram.js";

/** Holds where `start`, plus one step of each row, is above the bound. The levels rise. */
interface StepSum {
  readonly start: number;
  readonly rows: readonly { readonly level: number; readonly steps: Float64Array }[];
  readonly bound: number;
}

/** 1 to err toward the event, and −1 to err away from it. */
export type Side = 1 | -1;

const smallest = (values: Float64Array): number => values.reduce((a, b) => Math.min(a, b));

/** A bound on the relative rounding error of a sum of so many terms, in any order. */
const slackOf = (terms: number): number => 4 * (terms + 4) * Number.EPSILON;

/**
 * The gate with each term at its extreme in each cell. Unless this adds just as the model does,
 * the terms are moved further, by more than rounding could.
 */
function stepsOf(
  gate: SumGate,
  levels: readonly Level[],
  levelOf: ReadonlyMap<number, number>,
  side: Side,
  isRegrouped: boolean,
): StepSum & { readonly isWhole: boolean } {
  const { terms, exactOrder, bound } = gate;
  let size = Math.abs(gate.start);
  const extremes = terms.map(({ column, at }) => {
    const level = levelOf.get(column)!;
    const [atLows, atHighs] = [at(levels[level].lows), at(levels[level].highs)];
    size += largest(atLows.map(Math.abs));
    return { level, steps: atLows.map((low, k) => side * Math.max(side * low, side * atHighs[k])) };
  });
  const isWhole = exactOrder === "any" && size <= Number.MAX_SAFE_INTEGER;
  const isInOrder = extremes.every(({ level }, k) => k === 0 || level > extremes[k - 1].level);
  const isExact = isWhole || (exactOrder === "given" && isInOrder && !isRegrouped);
  const slack = isExact ? 0 : side * slackOf(terms.length);
  const moved = (value: number): number => value * (1 + Math.sign(value) * slack);
  const byLevel = new Map<number, Float64Array>();
  for (const { level, steps } of extremes) {
    const earlier = byLevel.get(level);
    byLevel.set(
      level,
      steps.map((step, cell) => moved(step) + (earlier?.[cell] ?? 0)),
    );
  }
  const rows = [...byLevel].sort(([a], [b]) => a - b).map(([level, steps]) => ({ level, steps }));
  return { start: moved(gate.start), rows, bound, isWhole };
}

/**
 * Rounds the steps toward `side`, to a grid on which the diagram takes at most about `work`.
 * Steps are measured from each input's likeliest one, so only the unusual ones are rounded.
 */
function onGrid(
  { start, rows, bound, isWhole }: ReturnType<typeof stepsOf>,
  levels: readonly Level[],
  side: Side,
  work: number,
): StepSum {
  const [least, most] = [smallest, largest].map(
    (extreme) => start + sumOf(rows.map(({ steps }) => extreme(steps))),
  );
  const undecided = Math.min(bound - least, most - bound);
  const unit = (undecided * sumOf(rows.map(({ steps }) => steps.length + NODE_WORK))) / work;
  if (unit <= (isWhole ? 1 : 0)) return { start, rows, bound };
  const centres = rows.map(({ level, steps }) => {
    const { logMasses } = levels[level];
    return steps[logMasses.indexOf(largest(logMasses))];
  });
  const size = Math.abs(bound) + Math.abs(start) + sumOf(centres.map(Math.abs));
  if (!Number.isFinite(unit + size)) throw new OutOfReach();
  return {
    start: 0,
    rows: rows.map(({ level, steps }, k) => ({
      level,
      steps: steps.map((step) => side * Math.ceil((side * (step - centres[k])) / unit)),
    })),
    bound: (bound - start - sumOf(centres) - side * slackOf(rows.length) * size) / unit,
  };
}

/** Before each row and after the last, the partial sum beyond which even `extreme` steps change nothing. */
function limitsOf({ rows, bound }: StepSum, extreme: typeof smallest, side: Side): Float64Array {
  const limits = new Float64Array(rows.length + 1).fill(bound);
  let [rest, size] = [0, Math.abs(bound)];
  for (let k = rows.length - 1; k >= 0; k--) {
    const step = extreme(rows[k].steps);
    rest += step;
    size += Math.abs(step);
    limits[k] = size < Infinity ? bound - rest + side * slackOf(rows.length) * size : side * size;
  }
  return limits;
}

/** Merges rising `totals`, each plus `step`, into the rising `known`. Only (low, high] is kept. */
function merged(
  known: Float64Array,
  totals: Float64Array,
  step: number,
  [low, high]: readonly number[],
): Float64Array {
  const out = new Float64Array(known.length + totals.length);
  let [count, taken] = [0, 0];
  for (let i = 0; i < totals.length; i++) {
    const total = totals[i] + step;
    if (total > high) break;
    if (total <= low) continue;
    while (taken < known.length && known[taken] <= total) out[count++] = known[taken++];
    if (count === 0 || out[count - 1] !== total) out[count++] = total;
  }
  out.set(known.subarray(taken), count);
  return out.subarray(0, count + known.length - taken);
}

/** One node for each partial sum that leaves the outcome open, found forward and joined backward. */
function nodeOf(diagram: Diagram, sum: StepSum): number {
  const { start, rows } = sum;
  const [lows, highs] = [limitsOf(sum, largest, -1), limitsOf(sum, smallest, 1)];
  const open: Float64Array[] = [Float64Array.of(start)];
  let foreseen = 0;
  rows.forEach(({ steps }, k) => {
    foreseen += open[k].length * (steps.length + NODE_WORK);
    diagram.foresee(foreseen);
    let next: Float64Array = new Float64Array(0);
    for (const step of steps) {
      next = merged(next, open[k], step, [lows[k + 1], highs[k + 1]]);
      diagram.spend(next.length / 8);
    }
    open.push(next.slice());
  });
  const first = rows.reduceRight((later, { level, steps }, k) => {
    const [totals, next, low, high] = [open[k], open[k + 1], lows[k + 1], highs[k + 1]];
    const children = new Int32Array(totals.length * steps.length);
    steps.forEach((step, cell) => {
      for (let i = 0, j = 0; i < totals.length; i++) {
        const total = totals[i] + step;
        let child = total > high ? ALWAYS : NEVER;
        if (total > low && total <= high) {
          while (next[j] < total) j++;
          child = later[j];
        }
        children[i * steps.length + cell] = child;
      }
    });
    return new Int32Array(totals.length).map((_, i) =>
      diagram.node(level, children, i * steps.length),
    );
  }, new Int32Array(0));
  return first[0];
}

/**
 * A node that holds wherever the sum's gate does (side 1), or only where it does (side −1).
 * With `work`, the terms are rounded so as to need no more than that.
 */
export function sumNode(
  diagram: Diagram,
  gate: SumGate,
  levels: readonly Level[],
  { levelOf, side, work }: { levelOf: ReadonlyMap<number, number>; side: Side; work?: number },
): number {
  const sum = stepsOf(gate, levels, levelOf, side, work !== undefined);
  return nodeOf(diagram, work === undefined ? sum : onGrid(sum, levels, side, work));
}
