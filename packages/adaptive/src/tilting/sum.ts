import { InputError, product, type Distribution } from "@is/core";
import { exponentialFamily, requireTilt } from "./family.js";
import type { ExponentialFamily } from "./tilt.js";

/** Columns that share a distribution and a slope, and so one computation. */
interface Group {
  readonly family: ExponentialFamily;
  readonly slope: number;
  readonly columns: number[];
}

function groupsOf(factors: readonly Distribution[], slopes: readonly number[]): Group[] {
  const groups = new Map<Distribution, Map<number, Group>>();
  for (const [j, factor] of factors.entries()) {
    const slope = slopes[j];
    if (!Number.isFinite(slope))
      throw new InputError(`A slope must be a finite number; got ${slope}.`, ["slopes", j]);
    const bySlope = groups.get(factor) ?? new Map<number, Group>();
    const group = bySlope.get(slope) ?? { family: exponentialFamily(factor), slope, columns: [] };
    group.columns.push(j);
    groups.set(factor, bySlope.set(slope, group));
  }
  return [...groups.values()].flatMap((bySlope) => [...bySlope.values()]);
}

/**
 * The tilts of independent inputs on the statistic Σ slopes[j] · x[j]. They stay independent, and
 * each is tilted by θ times its slope: Hesterberg (1988), (6.53).
 */
export function linearFamily(
  factors: readonly Distribution[],
  slopes: readonly number[] = factors.map(() => 1),
): ExponentialFamily {
  if (slopes.length !== factors.length) {
    const message = `There are ${slopes.length} slopes for ${factors.length} inputs. Give one for each.`;
    throw new InputError(message, ["slopes"]);
  }
  const target = product(factors);
  const groups = groupsOf(factors, slopes);
  const active = groups.filter(({ slope }) => slope !== 0);
  const end = ({ slope }: Group, side: number): number => (slope > 0 ? side : 1 - side);
  const limits = (side: number) => active.map((g) => g.family.domain[end(g, side)] / g.slope + 0);
  const domain = [Math.max(...limits(0)), Math.min(...limits(1))] as const;
  const sum = (term: (group: Group) => number): number =>
    active.reduce((total, group) => total + group.columns.length * term(group), 0);
  const extreme = (side: number): number => sum((g) => g.slope * g.family.range[end(g, side)]);
  const checked =
    <T>(compute: (theta: number) => T) =>
    (theta: number): T => {
      requireTilt(domain, theta, "this statistic");
      return compute(theta);
    };

  return {
    domain,
    range: [extreme(0), extreme(1)],
    cumulant: checked((theta) => sum(({ family, slope }) => family.cumulant(theta * slope))),
    mean: checked((theta) => sum(({ family, slope }) => slope * family.mean(theta * slope))),
    variance: checked((theta) => sum((g) => g.slope ** 2 * g.family.variance(theta * g.slope))),
    tilted: checked((theta) => {
      if (theta === 0) return target;
      const parts = groups.flatMap(({ family, slope, columns }) => {
        const proposal = family.tilted(theta * slope);
        return columns.map((j) => ({ j, proposal }));
      });
      return {
        dimension: factors.length,
        normalized: true,
        draw: (rng, points) => parts.forEach(({ j, proposal }) => proposal.draw(rng, [points[j]])),
        addLogDensity: (points, out) =>
          parts.forEach(({ j, proposal }) => proposal.addLogDensity([points[j]], out)),
      };
    }),
  };
}
