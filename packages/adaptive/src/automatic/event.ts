import { ask, piloted, type Pilot, type PlanContext, type Rng, type Warning } from "@is/core";
import { withTotalShare } from "../population/mixture.js";
import { blockSizeFor, blockSizeToReach, leftOver, pilotBudget } from "./budget.js";
import { spherical, type Mixture } from "./mixture/component.js";
import { logRatios, secondMoment } from "./mixture/density.js";
import { doubts, opinionOf, thinPilot } from "./doubts.js";
import { explore, wideMixture } from "./search/explore.js";
import { Pool } from "../population/pool.js";
import { Probe, type RareEvent } from "./probe.js";
import type { Learnt } from "./proposal.js";
import { Refinement } from "./fit/refinement.js";

const MIN_ROUNDS = 3;
const MAX_ROUNDS = 10;
/** A term's relative variance above this is a sign of a misfit, however little precision is wanted. */
const MAX_EASY_VARIANCE = 3;
/** Nor is an event easy if it has a corner that does this much harm. */
const GRAVE_HARM = 2.5;

/** What a pilot run found of an event. */
export interface LearntEvent extends Learnt {
  /** Points of the event's edge that are roughly nearest the origin in their part of it, nearest first. */
  readonly designPoints: readonly (readonly number[])[];
}

/**
 * Learns a proposal for the probability of an event. `samples` is the whole run's budget, of which
 * the pilot takes about a third, never more than 60%, and a bounded number when it is large.
 * Given a `precision`, it searches as widely, but stops fitting once more would not pay.
 */
export const learnForEvent = /* @__PURE__ */ piloted(function* (
  rng: Rng,
  event: RareEvent,
  { samples, precision }: Omit<PlanContext, "rng">,
): Pilot<LearntEvent> {
  const { dimension } = event;
  const budget = pilotBudget(samples, dimension);
  const probe = new Probe(event);
  const learnt = (components: Mixture, warnings: Warning[], variance?: number): LearntEvent => {
    const blockSize =
      precision && variance !== undefined
        ? blockSizeToReach(precision, variance, probe.spent, dimension)
        : blockSizeFor(samples - probe.spent, dimension);
    const proposal = { dimension, components, blockSize };
    return { designPoints: [], proposal, evaluations: probe.spent, secondOpinion: null, warnings };
  };
  const blind = [spherical(0.5), ...withTotalShare(wideMixture(undefined, dimension), 0.5)];
  if (budget.limit < 10) return learnt(blind, [thinPilot(0)]);

  const pool = new Pool(dimension, logRatios);
  const found = yield* explore(rng, probe, pool, budget);
  const fit = new Refinement(probe, pool, found);
  const roundSize = Math.max(budget.part(0.035), Math.min(budget.part(0.08), 150));
  const left = (): number => budget.limit - probe.spent;
  const corners = () => fit.corners(Math.min(budget.part(0.04), left()));

  /** Tries whether one round gives a proposal that reaches the precision within the budget. */
  function* isEasy(relativeError: number): Pilot<boolean> {
    if (left() < (MIN_ROUNDS + 1) * roundSize) return false;
    yield* fit.round(rng, roundSize, true);
    if (!fit.isPlain) return false;
    fit.simplify();
    const tolerated = Math.min(MAX_EASY_VARIANCE, samples * relativeError ** 2);
    if (!(fit.variance <= tolerated)) return false;
    const grave = (yield* corners()).filter(({ harm }) => harm > GRAVE_HARM);
    fit.cover(grave);
    return grave.length === 0;
  }

  if (!(precision && (yield* isEasy(precision.relativeError)))) {
    fit.admitRival();
    for (let round = 1; round <= MAX_ROUNDS && left() >= roundSize; round++) {
      const spare = leftOver(samples - probe.spent - roundSize, dimension);
      yield* fit.round(rng, Math.min(left(), roundSize + spare), round === 1);
      if (round === 1) fit.cover(yield* corners());
      else fit.simplify();
      if (round >= MIN_ROUNDS && fit.isWellFounded(roundSize)) break;
    }
  }

  const { cloud } = fit;
  if (!cloud && found.logProbability === undefined) return learnt(blind, [thinPilot(0)]);
  const components = yield* ask(0, () => fit.frozen());
  const warnings = doubts(components, found, cloud, samples - probe.spent);
  return {
    ...learnt(components, warnings, precision && cloud && secondMoment(components, cloud) - 1),
    secondOpinion: opinionOf(found.descent, cloud),
    designPoints: found.modes,
  };
});
