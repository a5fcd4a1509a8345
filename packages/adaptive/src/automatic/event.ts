import { ask, piloted, type Pilot, type PlanContext, type Rng } from "@is/core";
import { withTotalShare } from "../population/mixture.js";
import { blockSizeFor, blockSizeToReach, leftOver, pilotBudget, remedyFor } from "./budget.js";
import { doubts, opinionOf, thinPilot } from "./doubts.js";
import { Refinement } from "./fit/refinement.js";
import { Hits, type Heights } from "./hits.js";
import { spherical, type Mixture } from "./mixture/component.js";
import { secondMoment } from "./mixture/density.js";
import { Probe, type RareEvent } from "./probe.js";
import type { Learnt } from "./proposal.js";
import { Search } from "./search/explore.js";
import { SETTINGS, type Stage } from "./settings.js";

const { spending, rounds, easy } = SETTINGS;

/** The budget of a run, and the stages that its pilot goes without. */
export interface PilotOptions extends Omit<PlanContext, "rng"> {
  readonly without?: readonly Stage[];
}

/** What a pilot run found of an event. */
export interface LearntEvent extends Learnt {
  /** Points of the event's edge that are roughly nearest the origin in their part of it, nearest first. */
  readonly designPoints: readonly (readonly number[])[];
}

/** An event as the part of a mean's integrand that lies in it. */
export interface Weighting {
  readonly heights: Heights;
  /** Fitting stops once the log of the mean height is seen to be below this. */
  readonly negligible: number;
  /** The budget of the whole run, of which this part has a share. */
  readonly whole: number;
}

/** What a pilot run found of such a part. */
export interface LearntPart extends LearntEvent {
  /** The log of the mean height, if any draw hit. */
  readonly logMass: number | undefined;
  /** A rough bound on the event's log probability, even if it was not reached. */
  readonly logBound: number;
  /** Whether the search ran its course and found nothing. */
  readonly isExhausted: boolean;
}

/** For an event of which nothing is known. */
const BLIND = [
  spherical(0.5),
  ...withTotalShare(
    [1.5, 2.5, 4, 8].map((scale) => spherical(1, scale)),
    0.5,
  ),
];

/** Searches for an event, and fits a proposal to it or to the part of a mean that it holds. */
export function* learnPart(
  rng: Rng,
  event: RareEvent,
  { samples, precision, without = [] }: PilotOptions,
  weighting?: Weighting,
): Pilot<LearntPart> {
  const { dimension } = event;
  const budget = pilotBudget(samples, dimension);
  const probe = new Probe(event, weighting !== undefined);
  const hits = new Hits(probe, weighting?.heights);
  const uses = (stage: Stage): boolean => !without.includes(stage);
  const remedy = remedyFor(weighting?.whole ?? samples, budget.part(1) < samples);
  const unfitted = (components: Mixture, logBound = 0): LearntPart => ({
    proposal: { dimension, components, blockSize: blockSizeFor(samples - probe.spent, dimension) },
    evaluations: probe.spent,
    secondOpinion: null,
    warnings: [thinPilot(0, remedy(Math.max(4, 1000 / samples)))],
    designPoints: [],
    logMass: undefined,
    logBound,
    isExhausted: false,
  });
  if (budget.limit < 10) return unfitted(BLIND);

  const plain = yield* hits.draw(rng, [spherical(1)], budget.batch(spending.level));
  const found = yield* new Search(rng, probe, hits, budget, uses, plain).run();
  const fit = new Refinement(rng, probe, hits, found, uses);
  const roundSize = budget.batch(spending.round);
  const left = (): number => budget.limit - probe.spent;
  const corners = () => fit.corners(Math.min(budget.part(spending.corners), left()));

  /** Tries whether one round gives a proposal that reaches the precision within the budget. */
  function* isEasy(relativeError: number): Pilot<boolean> {
    if (left() < (rounds.least + 1) * roundSize) return false;
    yield* fit.round(roundSize, true);
    if (!fit.isPlain) return false;
    fit.simplify();
    if (!(fit.variance <= Math.min(easy.variance, samples * relativeError ** 2))) return false;
    const grave = (yield* corners()).filter(({ harm }) => harm > easy.harm);
    fit.cover(grave);
    return grave.length === 0;
  }

  if (!(precision && (yield* isEasy(precision.relativeError)))) {
    fit.admitProduct();
    for (let round = 1; round <= rounds.most && left() >= roundSize / 2; round++) {
      // The search may have had no point of the event to test.
      probe.allow(left() - roundSize / 2);
      if (uses("symmetry")) yield* hits.findSymmetry(plain);
      const spare = weighting ? 0 : leftOver(samples - probe.spent - roundSize, dimension);
      yield* fit.round(Math.min(left(), roundSize + spare), round === 1);
      if (round === 1) fit.cover(yield* corners());
      else fit.simplify();
      if (round >= rounds.least && fit.isWellFounded(roundSize)) break;
      const { logMass = 0, size = 0 } = fit.cloud ?? {};
      if (weighting && size >= SETTINGS.doubts.effectivePoints && logMass < weighting.negligible)
        break;
    }
  }

  const { cloud } = fit;
  const bounds = [found, found.descent, found.contraction].flatMap(
    (end) => end?.logProbability ?? [],
  );
  const logBound = bounds.length > 0 ? Math.max(...bounds) : 0;
  if (!cloud && found.logProbability === undefined) {
    const isExhausted = found.openBranches.length === 0 && !found.cutShort && !found.contraction;
    return { ...unfitted(BLIND, logBound), isExhausted };
  }
  const components = yield* ask(0, () => fit.frozen());
  const draws = (weighting ? weighting.whole / 2 : samples) - probe.spent;
  const piloted = {
    probe,
    hits,
    found,
    cloud,
    proposal: components,
    draws,
    remedy,
    planned: samples,
  };
  const blockSize =
    precision && cloud
      ? blockSizeToReach(precision, secondMoment(components, cloud) - 1, probe.spent, dimension)
      : blockSizeFor(draws, dimension);
  return {
    proposal: { dimension, components, blockSize },
    evaluations: probe.spent,
    secondOpinion: opinionOf(piloted),
    warnings: doubts(rng, piloted),
    designPoints: found.modes,
    logMass: cloud?.logMass,
    logBound,
    isExhausted: false,
  };
}

/**
 * Learns a proposal for the probability of an event. `samples` is the whole run's budget, of which
 * the pilot takes about a third, never more than 60%, and a bounded number when it is large.
 * Given a `precision`, it searches as widely, but stops fitting once more would not pay.
 */
export const learnForEvent = /* @__PURE__ */ piloted(function* (
  rng: Rng,
  event: RareEvent,
  options: PilotOptions,
): Pilot<LearntEvent> {
  const { proposal, evaluations, secondOpinion, warnings, designPoints } = yield* learnPart(
    rng,
    event,
    options,
  );
  return { proposal, evaluations, secondOpinion, warnings, designPoints };
});
