// Each branch of the likelihood's formula, such as a term of a mixture, may have a mode of its own.
import { ask, type Pilot } from "@is/core";
import { columnsOf } from "../learning/target.js";
import type { Branch, Structure } from "../posterior.js";
import { climb, hessianCost, laplace, placeOn, stepCost } from "./climb.js";
import { fitOf, type Fit, type Mode } from "./mode.js";
import type { Modes } from "./modes.js";
import { SEARCH, type Gap } from "./settings.js";

/**
 * Climbs one branch, and then the posterior from its top. A term of a mixture is a part of the
 * posterior even where it makes no peak, as a slab under a spike does not, so its own fit is kept.
 */
function* follow(modes: Modes, branch: Branch, from: Fit): Pilot<Mode | undefined> {
  const { target, limit } = modes;
  const surface = target.under(branch);
  let start = yield* placeOn(surface, from.point);
  if (start.height === -Infinity)
    start = yield* placeOn(
      surface,
      from.point.map(() => 0),
    );
  if (start.height === -Infinity) return undefined;
  const summit = yield* climb(surface, start, limit - 1);
  const actual = yield* placeOn(target, summit.point);
  const isPart = summit.converged && actual.height > summit.height - 1e-6;
  const fit =
    isPart && !modes.isNegligible(summit.height) && fitOf(yield* laplace(surface, summit, limit));
  const part =
    fit && !modes.isNegligible(fit.logMass) && !modes.covers(fit) ? modes.add(fit) : undefined;
  if (part && actual.height < summit.height + 1) return part;
  if (part) part.arrivals.count = Infinity;
  return yield* modes.climbFrom(actual);
}

/** Follows the branch of the best mode, and the neighbours of every branch that proves fruitful. */
export function* searchBranches(
  modes: Modes,
  structure: Structure,
): Pilot<{ followed: Branch[]; gap?: Gap }> {
  const { target } = modes;
  const [best] = modes.all;
  const began = target.evaluations++;
  const first = yield* ask(1, () => structure.branchAt(columnsOf(target.dimension, [best.point])));
  if (structure.branches === 1) return { followed: [first] };
  const followed = new Map<string, Branch>();
  const waiting: { branch: Branch; from: Fit }[] = [{ branch: first, from: best }];
  const reached = new Set<Mode>();
  for (const [k, { branch, from }] of waiting.entries()) {
    if (followed.has(branch.key)) continue;
    const isAffordable = modes.canClimb;
    const mode = isAffordable ? yield* follow(modes, branch, from) : undefined;
    if (!isAffordable || modes.left < stepCost(target.dimension)) {
      const count = Math.max(
        1,
        Math.min(
          waiting.length - k + (k === 0 ? structure.branches : 0),
          structure.branches - followed.size,
        ),
      );
      const each = Math.max(
        (target.evaluations - began) / (followed.size + 1),
        3 * stepCost(target.dimension) + 2 * hessianCost(target.dimension),
      );
      const what = `left branches of the likelihood unsearched, after ${followed.size} of them`;
      return {
        followed: [first],
        gap: { what, evaluations: Math.min(count, 4 * SEARCH.mostModes) * each },
      };
    }
    followed.set(branch.key, branch);
    const isFruitful = mode && !reached.has(mode) && !modes.isNegligible(mode.logMass);
    if (mode) reached.add(mode);
    // The formula led here, so how seldom chance does says nothing of other modes.
    if (mode && structure.peakedRows === 0) mode.arrivals.count = Infinity;
    if (k === 0 || isFruitful || structure.branches <= SEARCH.fewBranches)
      for (const next of branch.neighbours()) waiting.push({ branch: next, from: mode ?? from });
  }
  return { followed: [...followed.values()] };
}
