import type { Pilot } from "@is/core";
import { REACH } from "./pieces.js";
import { byDepth, byPeak, byScale, byVariance } from "./priorities.js";
import { logIntegral, sitesAt, type Site } from "./sites.js";
import type { PartitionProblem } from "./types.js";

/** Sites keep this relative distance from a bound, and a sixteenth of it from each other. */
const MARGIN = 2 ** -42;
const FIRST_SCAN = 0.16;
const ROUNDS = 80;

/** Distances from `nearest` to `furthest` over every order of magnitude, densest around `usual`. */
function ladder(nearest: number, furthest: number, usual: number, count: number): number[] {
  const [from, to] = [nearest, furthest].map((end) => Math.asinh(Math.log(end / usual) / 4));
  return Array.from(
    { length: count },
    (_, i) => usual * Math.exp(4 * Math.sinh(from + ((to - from) * i) / (count - 1))),
  );
}

/** Ladders that lead away from each anchor, as far as half way to the next. */
function firstScan([low, high]: PartitionProblem["domain"], anchors: number[], count: number) {
  const legs = anchors.flatMap((anchor, i) =>
    [anchors[i - 1] ?? low, anchors[i + 1] ?? high]
      .filter((next) => next !== anchor)
      .map((next) => ({ anchor, way: next - anchor })),
  );
  const rungs = Math.max(3, Math.floor(count / legs.length));
  return legs.flatMap(({ anchor, way }) => {
    const furthest = Math.min(Math.abs(way) * 0.45, REACH);
    const nearest = Math.min(Math.max(Math.abs(anchor) * MARGIN, 1 / REACH), furthest / 16);
    const usual = Math.max(nearest, Math.min(1, furthest));
    return ladder(nearest, furthest, usual, rungs).map((step) => anchor + Math.sign(way) * step);
  });
}

/** The middle of a gap: geometric if it spans scales. Null if doubles cannot usefully split it. */
function middleOf(from: number, to: number, anchor: number): number | null {
  if (to - from < Math.max((Math.abs(from) * MARGIN) / 16, 1 / REACH)) return null;
  const ratio = (to - anchor) / (from - anchor);
  const spansScales = ratio > 0 && ratio < Infinity && (ratio > 4 || ratio < 1 / 4);
  return spansScales ? anchor + (from - anchor) * Math.sqrt(ratio) : (from + to) / 2;
}

/** The indices of the positive scores, highest first. */
const ranked = (scores: readonly number[]): number[] =>
  [...scores.keys()].filter((i) => scores[i] > 0).toSorted((a, b) => scores[b] - scores[a]);

/**
 * Finds where the target and the integrands live, and returns rising sites that resolve them.
 * A scan of all scales is followed by rounds that split the gaps of most promise.
 */
export function* survey(
  problem: PartitionProblem,
  budget: number,
  cuts: readonly number[],
): Pilot<Site[]> {
  const [low, high] = problem.domain;
  const anchors = [low, ...(low < 0 && high > 0 ? [0] : []), high].filter(Number.isFinite);
  const anchorOf = (x: number): number =>
    anchors.reduce((a, b) => (Math.abs(x - b) < Math.abs(x - a) ? b : a));
  const scan = firstScan(problem.domain, anchors, budget * FIRST_SCAN);
  const first = new Set([...cuts, ...scan, ...(problem.hints ?? [])]);
  const inside = [...first].filter((x) => x > low && x < high).slice(0, budget);
  let sites = yield* sitesAt(
    problem,
    inside.toSorted((a, b) => a - b),
  );

  for (let round = 0; sites.length < budget; round++) {
    const size = Math.min(Math.max(8, Math.ceil(budget / ROUNDS)), budget - sites.length);
    const chosen = new Map<number, number>();
    const choose = (scores: readonly number[], share: number): void => {
      const most = Math.min(size, chosen.size + Math.ceil(share * size));
      for (const i of ranked(scores)) {
        if (chosen.size >= most) return;
        const [from, to] = [sites[i].x, sites[i + 1].x];
        const middle = middleOf(from, to, anchorOf((from + to) / 2));
        if (middle !== null) chosen.set(i, middle);
      }
    };
    const logMass = logIntegral(sites, (site) => site.logs[0]);
    const lacksMass = logMass < (problem.normalized === true ? -0.005 : -Number.MAX_VALUE);
    const lacksOutput = sites[0].logs.some((_, k) => sites.every((s) => s.logs[k] === -Infinity));
    choose(byPeak(sites), 0.5);
    if (lacksMass || round % 4 === 0) choose(byScale(sites, anchorOf), lacksMass ? 0.6 : 0.4);
    if (lacksOutput || round % 2 === 1) choose(byDepth(sites), lacksOutput ? 0.6 : 0.4);
    choose(byVariance(sites), 1);
    if (chosen.size < size) choose(byScale(sites, anchorOf), 1);
    if (chosen.size === 0) break;
    sites = [...sites, ...(yield* sitesAt(problem, [...chosen.values()]))].toSorted(
      (a, b) => a.x - b.x,
    );
  }
  return sites;
}
