// A resample's quantile is at most x just when enough of its picks are. So the best tilt towards x
// favours the rows up to x, and not those up to the data's own quantile, as its influence would.
import { betaTail, normalCdf } from "@is/math";
import type { Part } from "../resampling/parts.js";
import type { OrderStatistic } from "../statistics/statistic.js";

/** Gives the rows from `edge` outwards this total probability. `side` is −1 for the low rows. */
export interface Split {
  readonly side: number;
  readonly edge: number;
  readonly mass: number;
}

/** Of an end's resamples: for the end, for the value beyond it, and for the standard error. */
const SHARES = [0.4, 0.4, 0.2];

/** Splits for the end with normal score `z`, whose shares sum to 1. */
export function splitsToward(
  { values, p }: OrderStatistic,
  observed: number,
  z: number,
): { share: number; split: Split }[] {
  const [side, rows] = [z < 0 ? -1 : 1, values.length];
  const inwards = values.toSorted((a, b) => side * (b - a));
  const picks = Math.min(rows, Math.floor((rows - 1) * (side < 0 ? p : 1 - p)) + 1);
  const logChance = betaTail(picks, rows - picks + 1);
  const edges = [...inwards.keys()]
    .filter((rank) => inwards[rank] !== inwards[rank + 1])
    .map((rank) => {
      const share = (rank + 1) / rows;
      return { edge: inwards[rank], share, chance: Math.exp(logChance(share, 1 - share, false)) };
    });
  const end = edges.findIndex(({ chance }) => chance >= normalCdf(-Math.abs(z)));
  const spreads = edges
    .slice(0, end + 1)
    .map(({ edge, chance }) => chance * (edge - observed) ** 4);
  const widest = spreads.reduce((best, spread, k) => (spread > spreads[best] ? k : best), 0);
  return [end, Math.max(0, end - 1), widest].map((at, k) => {
    const mass = Math.max(edges[at].share, Math.min(picks, rows - 0.5) / rows);
    return { share: SHARES[k], split: { side, edge: edges[at].edge, mass } };
  });
}

export function partOf(
  { values }: OrderStatistic,
  share: number,
  { side, edge, mass }: Split,
): Part {
  const isFavoured = values.map((value) => Number(side * (value - edge) >= 0));
  const count = isFavoured.reduce((a, b) => a + b);
  if (count === values.length) return { share, tilt: 0 };
  const logs = [Math.log((1 - mass) / (values.length - count)), Math.log(mass / count)];
  return { share, logProbabilities: isFavoured.map((is) => logs[is]) };
}
