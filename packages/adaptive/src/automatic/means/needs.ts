// The parts of the outputs that are too rare for the bulk's fit, each as an event with heights.
import type { Pilot, Rng } from "@is/core";
import { dot } from "@is/math";
import { askColumns, indicesWhere } from "../../columns.js";
import type { Heights } from "../hits.js";
import { spherical } from "../mixture/component.js";
import { drawFrom } from "../mixture/draws.js";
import type { RareEvent } from "../probe.js";
import { SETTINGS } from "../settings.js";
import type { Causes, Exceedance, Integrands, Tail } from "./integrands.js";
import { levelOf, type Profile, type WideSample } from "./profile.js";

/** Heights are floored so that their logarithms stay finite. */
const [LEAST_HEIGHT, LEAST_TAIL_HEIGHT] = [1e-300, 1e-9];
/** The numbers that a look at the regimes may fill. */
const MOST_STATES = 2e6;
const SIGNS = [1, -1] as const;

/** A part of an output to search for. */
export interface Need {
  readonly output: number;
  readonly event: RareEvent;
  readonly heights: Heights;
  /** A summary's tail, a part that is known to matter, one that may turn out not to, or any at all of an output that has not varied. */
  readonly kind: "tail" | "heavy" | "possible" | "any";
  /** The greatest height that a draw has shown there, or 0. */
  readonly seen: number;
}

/** The regimes that hardly any of `size` plain draws is in. */
export function* rareRegimes(
  rng: Rng,
  causes: Causes,
  dimension: number,
  size: number,
): Pilot<number[]> {
  const points = drawFrom(rng, [spherical(1)], dimension, size);
  const states = yield* askColumns(causes.regimes, size, (out) => causes.inRegimes(points, out));
  const hits = (k: number): number =>
    states[k].reduce((sum, state) => sum + Number(state === 1), 0);
  return indicesWhere(causes.regimes, (k) => hits(k) < SETTINGS.means.rareHits);
}

export const regimeDraws = ({ regimes }: Causes, most: number): number =>
  regimes === 0 ? 0 : Math.min(most, Math.ceil(MOST_STATES / regimes));

/** Each tail's indicator, and its excess if its mean is wanted, in units of their own means. */
function tailHeights(tails: readonly Tail[]): Heights {
  return (values, logWeights) => {
    const weights = logWeights.map(Math.exp);
    const count = values.length;
    const parts = tails.map((tail) => {
      const { sign, hasMean } = tail;
      const wanted =
        "level" in tail
          ? tail.level
          : levelOf(values, weights, sign, SETTINGS.means.tailCover * tail.probability);
      // As in the cross-entropy method, the level moves out only as fast as the draws do.
      const elite = levelOf(
        values,
        new Float64Array(count).fill(1),
        sign,
        Math.max(20, count / 10),
      );
      const level = sign * Math.min(sign * wanted, sign * elite);
      const beyond = (value: number): number => Number(sign * (value - level) >= 0);
      const excess = (value: number): number =>
        Number.isFinite(value) ? Math.max(0, sign * (value - level)) : 0;
      const terms = hasMean ? [beyond, excess] : [beyond];
      return terms.map((term) => ({ term, mean: dot(values.map(term), weights) }));
    });
    const used = parts.flat().filter(({ mean }) => mean > 0);
    const least = Math.min(1, ...used.map(({ mean }) => mean));
    return (value) =>
      Math.log(
        Math.hypot(
          LEAST_TAIL_HEIGHT,
          ...used.map(({ term, mean }) => (term(value) * least) / mean),
        ),
      );
  };
}

/** Where the search for one side's tails starts. A quantile is only guessed, so well short of it. */
function startOf(tails: readonly Tail[], profile: Profile): Exceedance {
  const [{ sign }] = tails;
  const levels = tails.map((tail) =>
    "level" in tail
      ? tail.level
      : profile.levelAt(sign, Math.min(0.3, SETTINGS.means.tailMargin * tail.probability)),
  );
  return { sign, level: sign * Math.min(...levels.map((level) => sign * level)) };
}

/** What is known of an output when its needs are chosen. */
export interface Surveyed {
  readonly output: number;
  readonly causes: Causes;
  readonly profile: Profile;
  readonly wide: readonly WideSample[];
  readonly rare: readonly number[];
}

/** An output's far tails, one need a side, and one more for all else that may make its mean. */
export function needsOf(
  { dimension, alike, tails = [] }: Integrands,
  { output, causes, profile, wide, rare }: Surveyed,
): Need[] {
  const eventOf = (regimes: readonly number[], beyond: readonly Exceedance[]): RareEvent => ({
    ...causes.union(regimes, beyond),
    dimension,
    alike,
  });
  const probabilityOf = (tail: Tail): number =>
    "level" in tail ? profile.probabilityBeyond(tail) : tail.probability;
  const far = tails.filter((tail) => tail.output === output && profile.isFar(probabilityOf(tail)));
  const { centre, spread } = profile;
  const heights: Heights = () => (value) =>
    Math.log((Number.isFinite(value) ? Math.abs(value - centre) : 0) + LEAST_HEIGHT);
  const needs: Need[] = [];
  const beyond: Exceedance[] = [];
  let [isHeavy, seen] = [false, 0];
  for (const sign of SIGNS) {
    const own = far.filter((tail) => tail.sign === sign);
    const known = own.length > 0 ? startOf(own, profile) : profile.heavyTail(sign);
    if (known && own.length > 0)
      needs.push({
        output,
        event: eventOf([], [known]),
        heights: tailHeights(own),
        kind: "tail",
        seen: 0,
      });
    else if (known) {
      beyond.push(known);
      isHeavy = true;
    }
    const hidden = profile.hiddenTail(sign, wide, dimension);
    if (!hidden) {
      if (!known && spread === 0) beyond.push({ sign, level: centre });
    } else if (!known) {
      beyond.push(hidden);
      seen += hidden.most;
    } else if (profile.isFarBeyond(hidden, known))
      needs.push({
        output,
        event: eventOf([], [hidden]),
        heights,
        kind: "possible",
        seen: hidden.most,
      });
  }
  if (rare.length + beyond.length === 0) return needs;
  const kind = isHeavy ? "heavy" : rare.length > 0 || spread > 0 ? "possible" : "any";
  return [...needs, { output, event: eventOf(rare, beyond), heights, kind, seen }];
}
