import { InputError, largest, logSumExp } from "@is/math";
import { endAt, siteLeaving, type Layout, type Terrain } from "./ends.js";
import type { Side } from "./pieces.js";
import { cutOf } from "./settings.js";

/** The cells stop where every curve has less than this share of its integral left. */
const NEGLIGIBLE = 1e-12;

/** Cells between the survey's own sites, so narrow where the curves change and wide elsewhere. */
export function fittedCells(terrain: Terrain): Layout {
  const { problem, sites, ideal } = terrain;
  const limit = (side: Side): number => {
    const limits = sites[0].logs.map(
      (_, curve) => side * siteLeaving(sites, (site) => site.logs[curve], side, NEGLIGIBLE),
    );
    return cutOf(problem, side) ?? side * largest(limits);
  };
  const [from, to] = [limit(-1), limit(1)];
  const kept = sites.filter(({ x }) => x >= from && x <= to);
  if (kept.length < 2)
    throw new InputError("All the mass lies beyond the cut. Move it, or leave it out.", ["cut"]);
  const edges = kept.map(({ x }) => x);
  const logs = kept.map(ideal);
  // The root mean square is the best flat height, and is within √2 of the higher edge.
  const masses = edges.slice(1).map((edge, i) => {
    const logHeight = (logSumExp([2 * logs[i], 2 * logs[i + 1]]) - Math.LN2) / 2;
    return Math.exp(logHeight + Math.log(edge - edges[i]));
  });
  const last = masses.length;
  return {
    edges,
    masses,
    lower: endAt(terrain, -1, edges[0], Math.exp(logs[0])),
    upper: endAt(terrain, 1, edges[last], Math.exp(logs[last])),
  };
}
