import { largest, sumOf } from "@is/math";
import { forEachLine, type Axis } from "./axis.js";
import type { GridProblem, Values } from "./problem.js";

const DEFAULT_GUARD = 0.2;
/** The guard's part that goes to all cells alike, and not to neighbours. */
const EVEN = 0.25;
/** An empty cell's claim, beside that of its greatest neighbour. */
const EMPTY_CELL = 0.6;
/** The guard when it is turned off and yet some cell is empty. */
const LEAST_GUARD = 0.02;

/**
 * The log of the mass that each point should have, given that of the density around it; null if
 * no output was seen to vary. It is π √Σ cₖ (fₖ − μₖ)², Tanadkithirun's theorem 4.6, where cₖ by
 * default makes errors relative. μₖ is the mean for the self-normalised estimate, and else 0.
 */
export function aimedLogMasses(
  { normalized = true, importance, densityShare = normalized ? 0 : 0.2 }: GridProblem,
  { logDensity, out }: Values,
): Float64Array | null {
  const peak = largest(logDensity);
  if (peak === -Infinity) return null;
  const base = logDensity.map((log) => Math.exp(log - peak));
  const mass = sumOf(base);
  const meanOf = (values: Float64Array): number =>
    values.reduce((sum, x, i) => sum + x * base[i], 0) / mass;
  const squares = new Float64Array(base.length);
  out.forEach((column, k) => {
    const centre = normalized ? 0 : meanOf(column);
    const sizes = column.map((x) => Math.abs(x - centre));
    const unit = meanOf(sizes);
    if (!(unit > Math.max(1e-12 * Math.abs(centre), 1e-300))) return;
    const factor = importance ? Math.sqrt(importance[k]) : 1 / unit;
    for (let i = 0; i < sizes.length; i++) squares[i] += Math.min(sizes[i] * factor, 1e150) ** 2;
  });
  const shape = squares.map(Math.sqrt);
  const unit = meanOf(shape);
  if (unit === 0) return densityShare > 0 ? logDensity : null;
  return logDensity.map(
    (log, i) => log + Math.log(((1 - densityShare) * shape[i]) / unit + densityShare),
  );
}

/** Each cell's greatest neighbour, corners and itself included. */
function spread(axes: readonly Axis[], masses: Float64Array): Float64Array {
  const near = masses.slice();
  for (const j of axes.keys())
    forEachLine(axes, j, (first, stride, count) => {
      let before = 0;
      for (let k = 0, i = first; k < count; k++, i += stride) {
        const own = near[i];
        near[i] = Math.max(before, own, k + 1 < count ? near[i + stride] : 0);
        before = own;
      }
    });
  return near;
}

/** Cell probabilities, none of them 0: one point cannot show that a cell is empty. */
export function guardedMasses(
  axes: readonly Axis[],
  logMasses: Float64Array,
  guard = DEFAULT_GUARD,
): number[] {
  const peak = largest(logMasses);
  const seen = logMasses.map((log) => Math.exp(log - peak));
  const share = seen.includes(0) ? Math.max(guard, LEAST_GUARD) : guard;
  const near = spread(axes, seen);
  const own = seen.map((mass, i) => mass || EMPTY_CELL * near[i]);
  const [ofOwn, ofNear] = [(1 - share) / sumOf(own), (share * (1 - EVEN)) / sumOf(near)];
  const even = (share * EVEN) / own.length;
  return Array.from(own.map((mass, i) => ofOwn * mass + ofNear * near[i] + even));
}
