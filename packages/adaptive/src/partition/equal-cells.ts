import { InputError, type Pilot } from "@is/core";
import { firstPassing, sumOf } from "@is/math";
import { endAt, outermostLaw, siteLeaving, type Layout, type Terrain } from "./ends.js";
import type { Side } from "./pieces.js";
import { boundOf, cutOf, headOf, paretoOf } from "./settings.js";
import { gapShares, sitesAt } from "./sites.js";
import type { End } from "./types.js";

/** A midpoint is not trusted to be lower than this share of its cell's edges. */
const LEAST_OF_EDGE = 1 / 16;
/** Nor is it trusted if the survey saw this many times more mass in its cell. */
const MOST_UNSEEN = 4;

/** Refuses a grid that needs more than `budget` evaluations, at two a cell. */
export function checkGridSize(cells: number, budget: number): void {
  if (2 * cells + 1 <= budget) return;
  throw new InputError(
    `This width needs at least ${cells} cells, and the evaluations allowed pay for ` +
      `${Math.max(0, Math.floor((budget - 1) / 2))}. Leave out "width" to have cells fitted to ` +
      'the integrand, or use the method "auto".',
    ["width"],
  );
}

/** How many cells span a length. The allowance keeps 0.3 / 0.1 at three. */
export const cellsAcross = (length: number, width: number): number =>
  Math.max(1, Math.ceil(length / width - 1e-9));

/** Cells of one width with midpoint heights: Tanadkithirun's table 3.4, steps 1 to 4. */
export function* equalCells(terrain: Terrain, asked: number, budget: number): Pilot<Layout> {
  const { problem, sites, ideal } = terrain;
  const { tail, tailProbability = 0.01, domain } = problem;
  let evaluations = 0;
  const fixed = (side: Side): number | undefined =>
    Number.isFinite(boundOf(problem, side)) ? boundOf(problem, side) : cutOf(problem, side);
  const [low, high] = [fixed(-1), fixed(1)];
  // Tanadkithirun's rule alone would stop in the first valley, so it starts where little mass is left.
  const left = Math.min(tail ? 2 * tailProbability : tailProbability, 0.4);
  const from = low ?? siteLeaving(sites, ideal, -1, left);
  const to = high ?? siteLeaving(sites, ideal, 1, left);
  const count = cellsAcross(to - from, asked);
  checkGridSize(count, budget);
  const width = low !== undefined && high !== undefined ? (high - low) / count : asked;
  const origin = low ?? to - count * width;
  if (width < 1e-13 * Math.max(Math.abs(from), Math.abs(to)))
    throw new InputError(`Doubles cannot hold cells of ${width} here. Widen them.`, ["width"]);
  const edgeAt = (i: number): number =>
    i === count ? (high ?? origin + i * width) : origin + i * width;

  function* heightsAt(points: number[]): Pilot<number[]> {
    const inside = points.filter((x) => x > domain[0] && x < domain[1]);
    const heights = (yield* sitesAt(problem, inside)).map((site) => Math.exp(ideal(site)));
    evaluations += inside.length;
    let next = 0;
    return points.map((x) => (x === inside[next] ? heights[next++] : 0));
  }
  const edges = Array.from({ length: count + 1 }, (_, i) => edgeAt(i));
  const atEdges = yield* heightsAt(edges);
  const atMiddles = yield* heightsAt(edges.slice(1).map((edge) => edge - width / 2));
  const heights = atMiddles.map((height, i) =>
    Math.max(height, LEAST_OF_EDGE * atEdges[i], LEAST_OF_EDGE * atEdges[i + 1]),
  );

  const surveyed = heights.map(() => 0);
  gapShares(sites, ideal).forEach((share, i) => {
    const cell = firstPassing(edges.length, (k) => edges[k] > sites[i].x) - 1;
    if (cell >= 0 && sites[i + 1].x <= edges[cell + 1]) surveyed[cell] += share / width;
  });
  surveyed.forEach((height, cell) => {
    if (height > MOST_UNSEEN * heights[cell]) heights[cell] = height;
  });

  const outermost = (list: readonly number[], side: Side): number =>
    list[side < 0 ? 0 : list.length - 1];
  const end = (side: Side): End =>
    endAt(terrain, side, outermost(edges, side), outermost(heights, side));

  // Example 3.6: a head takes the place of the cell at a pole, and meets the next cell's height.
  const head = (side: Side) => {
    const hasPole =
      headOf(problem, side) !== undefined || outermostLaw(terrain, side, ideal).power < 0.99;
    if (!Number.isFinite(boundOf(problem, side)) || !hasPole || heights.length < 2) return null;
    for (const list of [edges, heights]) list.splice(side < 0 ? 0 : -1, 1);
    return end(side);
  };
  const heads = [head(-1), head(1)];

  // The self-determined cut: add cells until the tail's probability is below the limit.
  function* extend(side: Side): Pilot<End | null> {
    if (Number.isFinite(boundOf(problem, side))) return null;
    if (tail && fixed(side) === undefined) {
      const odds = tailProbability / (1 - tailProbability);
      const { scale } = paretoOf(tail);
      let mass = width * sumOf(heights) + sumOf(heads.map((each) => each?.mass ?? 0));
      // The cells are turned while they grow, so that the end that does comes last.
      if (side < 0) for (const list of [edges, heights]) list.reverse();
      while (outermost(heights, 1) * scale > odds * mass) {
        checkGridSize(heights.length + 1, budget);
        const edge = outermost(edges, 1) + side * width;
        heights.push(...(yield* heightsAt([edge - (side * width) / 2])));
        edges.push(edge);
        mass += width * outermost(heights, 1);
      }
      if (side < 0) for (const list of [edges, heights]) list.reverse();
    }
    return end(side);
  }
  const lower = heads[0] ?? (yield* extend(-1));
  const upper = heads[1] ?? (yield* extend(1));
  return { edges, masses: heights.map((height) => height * width), lower, upper, evaluations };
}
