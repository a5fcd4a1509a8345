import { sumOf } from "@is/math";
import type { Ideal } from "./optimal.js";
import type { Side } from "./pieces.js";
import { boundOf, headOf, paretoOf } from "./settings.js";
import { gapShares, type Site } from "./sites.js";
import type { End, PartitionProblem } from "./types.js";

/** All that the survey learnt. */
export interface Terrain {
  readonly problem: PartitionProblem;
  readonly sites: readonly Site[];
  readonly ideal: Ideal;
}

/** Cells with masses in the units of the ideal density, and the ends that go with them. */
export interface Layout {
  readonly edges: readonly number[];
  readonly masses: readonly number[];
  readonly lower: End | null;
  readonly upper: End | null;
  /** Those beyond the survey's. */
  readonly evaluations?: number;
}

/** A power below this cannot be told from a divergent integral. */
export const LEAST_POWER = 0.002;

/**
 * The power law that a curve follows at the outermost sites: the mass further out shrinks as
 * distance^power towards a bound, and as distance^−power towards infinity.
 */
export function outermostLaw(
  { problem, sites }: Terrain,
  side: Side,
  logOf: Ideal,
): { power: number; distance: number; logMass: number } {
  const bound = boundOf(problem, side);
  const [outer, inner] = side < 0 ? sites : sites.slice(-2).toReversed();
  const [distance, next] = [outer, inner].map(({ x }) =>
    Math.abs(Number.isFinite(bound) ? x - bound : x),
  );
  const fitted =
    (logOf(inner) - logOf(outer) - Math.log(distance / next)) / Math.abs(Math.log(distance / next));
  const power = Number.isFinite(fitted) ? fitted : Infinity;
  const logMass = logOf(outer) + Math.log(distance / Math.max(power, LEAST_POWER));
  return { power, distance, logMass };
}

/** The site beyond which a curve has at most the share `most` of its integral. */
export function siteLeaving(
  sites: readonly Site[],
  logOf: Ideal,
  side: Side,
  most: number,
): number {
  const shares = gapShares(sites, logOf);
  const inwards = side < 0 ? shares : shares.toReversed();
  let passed = 0;
  const steps = inwards.findIndex((share) => (passed += share) > most);
  if (steps < 0) return side < 0 ? Infinity : -Infinity;
  return sites[side < 0 ? steps : shares.length - steps].x;
}

/** The end beyond `edge`. One that the user chose continues the last cell's `height`. */
export function endAt(terrain: Terrain, side: Side, edge: number, height: number): End {
  const { problem, sites, ideal } = terrain;
  const bound = boundOf(problem, side);
  const law = outermostLaw(terrain, side, ideal);
  const fitted = Math.min(Math.max(law.power, LEAST_POWER), 1);
  const beyond = gapShares(sites, ideal).filter(
    (_, i) => side * (sites[side < 0 ? i : i + 1].x - edge) > 0,
  );
  const mass = sumOf(beyond) + Math.exp(law.logMass);

  if (Number.isFinite(bound)) {
    const power = headOf(problem, side);
    if (power === undefined) return { kind: "head", bound, power: fitted, mass };
    return { kind: "head", bound, power, mass: (height * Math.abs(bound - edge)) / power };
  }
  if (problem.tail) {
    const tail = paretoOf(problem.tail);
    return { kind: "tail", ...tail, mass: height * tail.scale };
  }
  // No lighter than a Cauchy tail, with half of its mass about where the ideal's remainder has.
  const halfway = siteLeaving(sites, ideal, side, mass / 2);
  const spread = Math.abs(edge - siteLeaving(sites, ideal, side, 0.5));
  const reach = side * (halfway - edge);
  const scale =
    fitted === 1 && reach > 0 ? reach : Math.max(spread, Math.abs(edge) * 1e-9, 1e-100) / fitted;
  return { kind: "tail", shape: 1 / fitted, scale, mass };
}
