import { createColumns, mixLogWeights, type LogWeight } from "@is/core";
import {
  ALWAYS,
  findRoot,
  largest,
  NEVER,
  normalised,
  sumOf,
  type Circuit,
  type SumGate,
} from "@is/math";
import { weightedMoments } from "../tilting/tilt.js";
import type { Level } from "./cells.js";
import { OutOfReach } from "./circuit.js";
import { cellPicker, OUTSIDE_SHARE, type Design } from "./design.js";

const MOST_TILTS = 16;
/** The part of the tilts' draws that is split evenly, as a bound may misjudge a branch. */
const EVEN = 0.2;

/** A sum above its bound (sign 1), or not above it (sign −1). */
interface Branch {
  readonly gate: SumGate;
  readonly sign: number;
}

function branchesOf({ gates, root }: Circuit): Branch[] {
  const branches: Branch[] = [];
  const pending = [[root, 1]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [gate, sign] = [gates[next[0]], next[1]];
    if (branches.length + pending.length >= MOST_TILTS) throw new OutOfReach();
    if (gate.kind === "sum") branches.push({ gate, sign });
    else if (gate.kind !== "choice") throw new OutOfReach();
    else if (gate.ifTrue === NEVER && gate.ifFalse === ALWAYS) pending.push([gate.test, -sign]);
    else {
      const wanted = sign > 0 ? ALWAYS : NEVER;
      if (gate.ifTrue === wanted) pending.push([gate.ifFalse, sign], [gate.test, 1]);
      else if (gate.ifFalse === wanted) pending.push([gate.ifTrue, sign], [gate.test, -1]);
      else throw new OutOfReach();
    }
  }
  return branches;
}

/** A value from each cell. The two tails are taken at their near ends. */
const typicalValues = ({ lows, highs }: Level): Float64Array =>
  lows.map((low, cell) => {
    if (cell === lows.length - 1) return low;
    return cell === 0 || highs[cell] === low ? highs[cell] : Math.floor(low / 2 + highs[cell] / 2);
  });

/**
 * θ times each level's share of the sum, where θ makes the bound the mean (Hesterberg 1988, §6.3).
 * A step that is enough alone counts as just enough, or it would take the whole tilt.
 */
function tiltOf({ gate, sign }: Branch, levels: readonly Level[]) {
  const steps = new Map(
    levels.map((level) => [level.column, { level, row: level.lows.map(() => 0) }]),
  );
  for (const { column, cuts, at } of gate.terms) {
    const { level, row } = steps.get(column)!;
    at(cuts ? level.lows : typicalValues(level)).forEach((step, c) => (row[c] += sign * step));
  }
  const floors = [...steps.values()].map(({ row }) => -largest(row.map((step) => -step)));
  const needed = sign * (gate.bound - gate.start) - sumOf(floors);
  const rows = [...steps.values()].map(({ row }, k) =>
    Array.from(row, (step) => Math.min(step - floors[k], 2 * Math.max(0, needed))),
  );
  const momentsAt = (theta: number) =>
    rows.map((row, k) =>
      weightedMoments(
        row,
        row.map((step, cell) => levels[k].logMasses[cell] + theta * step),
      ),
    );
  const excess = (theta: number): number =>
    sumOf(momentsAt(theta).map(({ mean }) => mean)) - needed;
  if (!(needed > 0 && needed < sumOf(rows.map(largest)))) throw new OutOfReach();
  const theta =
    excess(0) >= 0 ? 0 : findRoot(excess, [0, Infinity], { start: 1 / needed, relative: 1e-4 }).at;
  const cumulant = sumOf(momentsAt(theta).map((moments) => moments.cumulant));
  const exponents = rows.map((row) => Float64Array.from(row, (step) => theta * step));
  return { exponents, cumulant, logBound: cumulant - theta * needed };
}

/** For an event that is a sum's tail, or a union of a few: one exact tilt for each, and the target. */
export function tiltedDesign(circuit: Circuit, levels: readonly Level[]): Design {
  const tilts = branchesOf(circuit).map((branch) => tiltOf(branch, levels));
  const { weights } = normalised(tilts.map(({ logBound }) => logBound));
  const shares = weights.map((w) => (1 - OUTSIDE_SHARE) * (EVEN / tilts.length + (1 - EVEN) * w));
  const strata = [...shares, OUTSIDE_SHARE];
  const parts = [...tilts, { exponents: levels.map(({ lows }) => lows.map(() => 0)), cumulant: 0 }];
  const pickers = parts.map(({ exponents }) =>
    levels.map(({ logMasses }, k) => cellPicker(logMasses.map((log, c) => log + exponents[k][c]))),
  );
  const weigh = mixLogWeights(
    parts.map(({ cumulant }, k): { share: number; logWeight: LogWeight } => ({
      share: strata[k],
      logWeight: (totals, out) => totals[k].forEach((total, i) => (out[i] = cumulant - total)),
    })),
  );
  return {
    levels,
    strata,
    maxWeight: 1 / OUTSIDE_SHARE,
    cost: levels.length * (15 + parts.length),
    draw(rng, { size, stratum, logWeights: [out] }, place) {
      const totals = createColumns(parts.length, size);
      const [cells, uniforms] = [new Int32Array(size), new Float64Array(size)];
      pickers[stratum].forEach((pick, level) => {
        rng.fillUniform(uniforms);
        for (let i = 0; i < size; i++) cells[i] = pick(uniforms[i]);
        tilts.forEach(({ exponents }, k) => {
          const [total, row] = [totals[k], exponents[level]];
          for (let i = 0; i < size; i++) total[i] += row[cells[i]];
        });
        place(level, cells);
      });
      weigh(totals, out);
    },
  };
}
