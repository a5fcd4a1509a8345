import type { Rng, Warning } from "@is/core";
import { blockSizeFor, leftOver, pilotBudget } from "./budget.js";
import { centredAt, MAX_AXES, spherical, withTotalShare, type Mixture } from "./component.js";
import { doubts, opinionOf, thinPilot } from "./doubts.js";
import { explore, survey, wideMixture, type Exploration } from "./explore.js";
import { MAX_COMPONENTS, refit, simplest, withBirths, withSteps } from "./fit.js";
import { guarded, padded, reachingScale, type Guards } from "./guards.js";
import { logTailBeyond } from "./modes.js";
import { Pool, type Cloud } from "./pool.js";
import { Probe, type RareEvent } from "./probe.js";
import type { Learnt } from "./proposal.js";
import { neglectedCorners } from "./retreat.js";
import { Rival } from "./rival.js";
import { balanced, pruned } from "./shares.js";
import type { Descent } from "./subset.js";
import { clamp, norm, scaled } from "./vectors.js";

const MIN_ROUNDS = 3;
const MAX_ROUNDS = 10;
/** An event that a fitted round hits less often than this is a thin band. */
const THIN_HIT_RATE = 0.12;
/** From this many modes on, in as many dimensions, the product keeps a share to cover the seams between them. */
const MANY_MODES = 5;
/** Chain points that are worth one independent point. */
const CHAIN_REDUNDANCY = 5;
/** About how many unrelated ancestors the last level of chains has. */
const CHAIN_FAMILIES = 4;

/** What a pilot run found of an event. */
export interface LearntEvent extends Learnt {
  /** Points of the event's edge that are roughly nearest the origin in their part of it, nearest first. */
  readonly designPoints: readonly (readonly number[])[];
}

function cloudOf({ points, logProbability }: Descent): Cloud {
  const count = points[0].length;
  return {
    points,
    weights: new Float64Array(count).fill(1 / count),
    logIdeal: new Float64Array(count).fill(-logProbability),
    logMass: logProbability,
    size: count / CHAIN_REDUNDANCY,
  };
}

/** A component just beyond each mode, and a few more for what subset simulation found. */
function firstGuess({ modes, descent }: Exploration, guards: Guards): Mixture {
  const atModes = modes.slice(0, MAX_COMPONENTS - 8).map((mode) => {
    const radius = norm(mode);
    const share = Math.exp(logTailBeyond(mode) - logTailBeyond(modes[0])) + 0.3;
    return centredAt(scaled(mode, 1 + 0.7 / (radius * (radius + 1))), share, 2 / (2 + radius));
  });
  const cloud = cloudOf(descent);
  const start = refit([spherical(1)], cloud);
  const fromChains = descent.reached ? refit(withBirths(start, cloud, guards), cloud) : start;
  return withSteps(withTotalShare([...withTotalShare(atModes, 2), ...fromChains]), cloud);
}

function guardsFor(logProbability: number, dimension: number): Guards {
  const wideScale = reachingScale(Math.sqrt(-2 * Math.min(0, logProbability)), dimension);
  return { dimension, standard: 0.01, wide: 0.03, wideScale, twin: 0.12 };
}

/**
 * Learns a proposal for the probability of an event. `samples` is the whole run's budget, of which
 * the pilot takes about a third, never more than 60%, and a bounded number when it is large.
 */
export function learnForEvent(
  rng: Rng,
  event: RareEvent,
  options: { samples: number },
): LearntEvent {
  const { dimension } = event;
  const { samples } = options;
  const budget = pilotBudget(samples, dimension);
  const probe = new Probe(event);
  const pool = new Pool(dimension);
  const finish = (
    components: Mixture,
    warnings: Warning[],
    secondOpinion: Learnt["secondOpinion"] = null,
    designPoints: LearntEvent["designPoints"] = [],
  ): LearntEvent => ({
    designPoints,
    proposal: { dimension, components, blockSize: blockSizeFor(samples - probe.spent, dimension) },
    evaluations: probe.spent,
    secondOpinion,
    warnings,
  });
  const blind = [spherical(0.5), ...withTotalShare(wideMixture(undefined, dimension), 0.5)];
  if (budget.limit < 10) return finish(blind, [thinPilot(0)]);

  const found = explore(rng, probe, pool, budget);
  let cloud = pool.cloud();
  let guards = guardsFor(found.logProbability ?? cloud?.logMass ?? -10, dimension);
  let mixture = firstGuess(found, guards);
  const rival = new Rival();
  const chains = cloudOf(found.descent);
  // Chains share ancestors, which would pass for differences between the inputs.
  rival.fit({ ...chains, size: Math.min(chains.size, CHAIN_FAMILIES) });
  const roundSize = Math.max(budget.part(0.035), Math.min(budget.part(0.08), 150));
  const pointsAComponent = dimension <= MAX_AXES ? 20 + 10 * dimension : 60;

  let hitRate = 1;
  for (let round = 1; round <= MAX_ROUNDS; round++) {
    const left = budget.limit - probe.spent;
    if (left < roundSize) break;
    const size = Math.min(left, roundSize + leftOver(samples - probe.spent - roundSize, dimension));
    const searching = { ...guards, wide: round === 1 ? 0.2 : 0.1, twin: 0.3 };
    const spread = mixture.map((part) => ({ ...part, share: part.share + 0.3 / mixture.length }));
    const source = rival.joined(guarded(spread, searching), guards, clamp(rival.share, 0.1, 0.75));
    const { hits } = survey(rng, probe, pool, source, size);
    hitRate = hits[0].length / size;
    rival.judge(mixture, guards, source, hits);
    cloud = pool.cloud();
    if (!cloud) continue;
    guards = guardsFor(cloud.logMass, dimension);
    rival.fit(cloud);
    // More normals would only chase what the product already fits.
    const outdone = round > 1 && rival.share > 0.7;
    mixture = refit(
      outdone ? mixture : withBirths(withSteps(mixture, cloud), cloud, guards),
      cloud,
    );
    if (round > 1) mixture = simplest(pruned(mixture, cloud, guards), cloud, guards);
    if (round === 1) {
      probe.allow(Math.min(budget.part(0.04), budget.limit - probe.spent));
      mixture = withTotalShare([
        ...mixture,
        ...neglectedCorners(probe, cloud, guarded(mixture, guards)),
      ]);
    }
    const needed = pointsAComponent * (outdone ? 2 : mixture.length);
    const enough = Math.min(roundSize, needed + 3 * dimension);
    if (round >= MIN_ROUNDS && cloud.size >= enough) break;
  }

  if (!cloud && found.logProbability === undefined) return finish(blind, [thinPilot(0)]);
  const fitted = cloud
    ? balanced(refit(mixture, cloud), cloud, guards)
    : guarded(mixture, { ...guards, twin: 0.5 });
  // Where two of many modes act together, draws are too rare for the pilot to judge, but heavy.
  const hasSeams = dimension >= MANY_MODES && found.modes.length >= MANY_MODES;
  const covering = hitRate < THIN_HIT_RATE ? padded(fitted) : fitted;
  const components = rival.joined(hasSeams ? rival.seamed(covering, guards) : covering, guards);
  const warnings = doubts(components, found, cloud, samples - probe.spent);
  return finish(components, warnings, opinionOf(found.descent, cloud), found.modes);
}
