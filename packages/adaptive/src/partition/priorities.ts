import { largest } from "@is/math";
import { gapShares, type Site } from "./sites.js";

// Each function scores the gaps between sites. A high score is split first, and 0 never.

/** About the variance that a flat cell over the gap would add, summed over the curves. */
export function byVariance(sites: readonly Site[]): number[] {
  const scores = sites.slice(1).map(() => 0);
  for (let curve = 0; curve < sites[0].logs.length; curve++)
    gapShares(sites, (site) => site.logs[curve]).forEach((share, i) => {
      if (share === 0) return;
      const change = Math.min(Math.abs(sites[i + 1].logs[curve] - sites[i].logs[curve]), 2);
      // The constant keeps splitting flat stretches, which may only seem flat.
      scores[i] += share * (change ** 2 + 1e-3);
    });
  return scores;
}

/** The gaps beside each local maximum whose top is not yet in view, the highest first. */
export function byPeak(sites: readonly Site[]): number[] {
  const scores = sites.slice(1).map(() => 0);
  for (let curve = 0; curve < sites[0].logs.length; curve++) {
    const logs = sites.map((site) => site.logs[curve]);
    const top = largest(logs);
    for (let i = 1; i < logs.length - 1; i++) {
      const here = logs[i];
      if (here === -Infinity || here < logs[i - 1] || here < logs[i + 1]) continue;
      const isLevel = (step: number): boolean =>
        here - logs[i + step] < 0.5 && Math.abs(here - logs[i + 2 * step]) < 0.5;
      if (isLevel(-1) || isLevel(1)) continue;
      scores[i - 1] = scores[i] = Math.max(scores[i - 1], 1 / (1 + top - here));
    }
  }
  return scores;
}

/** Past this many standard deviations, a normal density is too small for a double. */
const DEEPEST = 38;

/** Spreads sites over the target's tails, where an output may be non-zero in a window alone. */
export function byDepth(sites: readonly Site[]): number[] {
  const top = largest(sites.map((site) => site.logs[0]));
  const depths = sites.map(({ logs }) => Math.min(Math.sqrt(2 * (top - logs[0])), DEEPEST));
  return depths.slice(1).map((depth, i) => {
    const shallower = Math.min(depth, depths[i]);
    const isJump = sites[i].logs[0] === -Infinity || sites[i + 1].logs[0] === -Infinity;
    return isJump ? 0 : Math.abs(depth - depths[i]) / (1 + shallower);
  });
}

/** Spreads sites over everyday scales, for mass of which nothing has been seen. */
export function byScale(sites: readonly Site[], anchorOf: (x: number) => number): number[] {
  return sites.slice(1).map(({ x }, i) => {
    const ends = [sites[i].x, x].map((end) => Math.log(Math.abs(end - anchorOf(end))));
    const [from, to] = ends.map((log) => Math.atan((log - 2) / 3));
    return Math.abs(to - from);
  });
}
