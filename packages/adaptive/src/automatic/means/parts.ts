import { createColumns, type Pilot, type Points, type Rng } from "@is/core";
import { effectiveSize } from "@is/math";
import { askColumns } from "../../columns.js";
import { withTotalShare } from "../../population/mixture.js";
import { spherical, type Mixture } from "../mixture/component.js";
import { learnForEvent } from "../event.js";
import { drawFrom } from "../mixture/draws.js";
import type { Integrands, RareEvent } from "../probe.js";

/** An output with fewer effective pilot draws than this has not been found well enough to fit. */
const STARVED = 40;
/** The least budget with which an event's pilot is of use. */
const MIN_EVENT_BUDGET = 2000;
const FLATNESS_POINTS = 16;

/** A part of an output that the pilot draws have hardly seen: where sign × output passes `level`. */
interface Need {
  readonly output: number;
  readonly sign: 1 | -1;
  readonly level: number;
  /** Whether any draw has reached it. If so it can be found again, even with no slope to follow. */
  readonly isSeen: boolean;
}

/** The parts of each output, positive and negative, that matter and rest on too few draws. */
export function needsOf(values: Points, weights: Float64Array): Need[] {
  return values.flatMap((column, output) => {
    const zeros = weights.reduce((sum, weight, i) => sum + (column[i] === 0 ? weight : 0), 0);
    const parts = ([1, -1] as const).map((sign) => {
      const terms = column.map((value, i) =>
        Number.isFinite(value) ? weights[i] * Math.max(0, sign * value) : 0,
      );
      const peak = terms.reduce((most, term) => Math.max(most, term));
      return { sign, peak, terms };
    });
    const highest = Math.max(parts[0].peak, parts[1].peak);
    // One side's need takes the whole output out of the common fit, so the other must be sought too.
    const isStarved = parts.some(({ peak, terms }) => {
      const isMinor = zeros < 0.5 && peak < 0.01 * highest;
      return peak > 0 && !isMinor && effectiveSize(terms.map((term) => term / peak)) < STARVED;
    });
    return parts.flatMap(({ sign, peak, terms }): Need[] => {
      if (peak === 0) return highest === 0 ? [{ output, sign, level: 0, isSeen: false }] : [];
      if (!isStarved) return [];
      const level = zeros < 0.5 ? sign * column[terms.indexOf(peak)] : 0;
      return [{ output, sign, level, isSeen: true }];
    });
  });
}

function eventFor(integrands: Integrands, { output, sign, level }: Need): RareEvent {
  const { dimension, outputs } = integrands;
  const graded = level === 0 ? integrands.side?.(output, sign) : undefined;
  if (graded) return { dimension, ...graded };
  return {
    dimension,
    branches: 1,
    margins(normals, [margins]) {
      const out = createColumns(outputs, margins.length);
      integrands.evaluate(normals, out);
      for (let i = 0; i < margins.length; i++) margins[i] = level - sign * out[output][i];
    },
  };
}

/** The event without the branches that give no slope to follow, or null if none does. */
function* sloping(rng: Rng, event: RareEvent): Pilot<RareEvent | null> {
  const { dimension, branches } = event;
  const points = drawFrom(rng, [spherical(1)], dimension, FLATNESS_POINTS);
  const sample = yield* askColumns(branches, FLATNESS_POINTS, (out) => event.margins(points, out));
  const kept = [...sample.keys()].filter((k) => sample[k].some((m) => m !== sample[k][0]));
  if (kept.length === 0) return null;
  return {
    dimension,
    branches: kept.length,
    margins(normals, out) {
      const all = createColumns(branches, out[0].length);
      event.margins(normals, all);
      kept.forEach((k, j) => out[j].set(all[k]));
    },
  };
}

/**
 * Components for outputs that plain exploration missed, each found as a rare event. It plans for a
 * run of `samples`, shared among them, and spends at most 60% of that.
 */
export function* rescue(
  rng: Rng,
  integrands: Integrands,
  needs: readonly Need[],
  samples: number,
): Pilot<{ mixtures: Mixture[]; outputs: number[]; evaluations: number }> {
  const most = Math.floor(samples / MIN_EVENT_BUDGET);
  const tried = needs.slice(0, 2 * most);
  const found: { event: RareEvent; output: number }[] = [];
  for (const need of tried) {
    const whole = eventFor(integrands, need);
    const event = (yield* sloping(rng, whole)) ?? (need.isSeen ? whole : null);
    if (event && found.length < most) found.push({ event, output: need.output });
  }
  let evaluations = tried.length * FLATNESS_POINTS;
  const mixtures: Mixture[] = [];
  for (const [k, { event }] of found.entries()) {
    const share = Math.floor(samples / found.length);
    const learnt = yield* learnForEvent.pilot(rng.fork(k), event, { samples: share });
    evaluations += learnt.evaluations;
    mixtures.push(withTotalShare(learnt.proposal.components));
  }
  return { mixtures, outputs: found.map(({ output }) => output), evaluations };
}
