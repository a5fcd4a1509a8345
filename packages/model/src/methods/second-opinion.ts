import { estimateOutput, type Pilot, type PlanContext, type SecondOpinion } from "@is/core";
import type { Model } from "@is/variables";
import { warning } from "../warnings.js";
import { learn } from "./auto.js";
import type { Doubt } from "./doubts.js";
import type { Proposed } from "./method.js";
import { observedRun } from "./observed-run.js";
import { Witnesses, type Reach } from "./reach.js";

/** The check's evaluations. With fewer, the automatic proposal is too rough to contradict anything. */
const BUDGET = { least: 2000, most: 4000, share: 0.2 };
/** The fewest of them that are draws, however much its pilot has spent. */
const MIN_DRAWS = 800;
/** A smaller run would spend over half of its evaluations on the check. */
const MIN_SAMPLES = 2 * BUDGET.least;
/** Opinions are compared in logs, which says nothing of a mean that may be 0. */
const MAX_ERROR = 0.15;
/** An opinion with a larger error, in log10, has itself not pinned the answer down. */
const MAX_OPINION_ERROR = 0.13;
/** So many effective draws would show a large missed mode, however rough their estimate. */
const MIN_WITNESSES = 20;
/** More of an output than this, left out of reach, is a mode that was missed. */
const MAX_UNREACHED = 0.02;

interface CheckOptions {
  /** The file's switch. The default is true. */
  readonly secondOpinion?: boolean;
  /** Set if the method has itself searched each branch of the event, so a rough opinion is no fault. */
  readonly hasSearched?: boolean;
}

interface Check {
  readonly secondOpinions: readonly (SecondOpinion | null)[];
  readonly evaluations: number;
  /** Names each output that could not be checked and, given a reach, each that is partly missed. */
  doubts(reach?: Reach): Doubt[];
}

const withoutOpinions = (doubts: Doubt[]): Check => ({
  secondOpinions: [],
  evaluations: 0,
  doubts: () => doubts,
});

const tooFew = (samples: number): string =>
  `${samples} samples are too few to check that this proposal covers all that matters. ` +
  `Use ${MIN_SAMPLES} or more, or set secondOpinion: false if you know that it does.`;

const tooRough = (output: string): string =>
  `No independent estimate of ${output} was sharp enough to show that this proposal covers all that ` +
  "matters. Use more samples or method: auto, or set secondOpinion: false if you know that it does.";

const missed = (output: string, share: number): string =>
  `An independent run found about ${Math.round(100 * share)}% of what decides ${output} where ` +
  "this proposal hardly draws, so that part may be missing. Use method: auto.";

const unchecked = (message: string): Doubt => warning("unchecked-modes", "caution", message);

/**
 * Independent estimates from a small automatic run, for a proposal that may miss part of the model
 * and cannot show so itself. Its subset simulation alone is good to a factor of a few; the draws
 * that follow are good to a few per cent, which also shows a missed mode of modest size.
 */
export function* secondOpinions(
  model: Model,
  { secondOpinion: isWanted = true, hasSearched = false }: CheckOptions,
  { rng, samples }: PlanContext,
): Pilot<Check> {
  if (!isWanted) return withoutOpinions([]);
  if (samples < MIN_SAMPLES) return withoutOpinions([unchecked(tooFew(samples))]);
  const { outputs, event } = model.evaluator;
  const budget = Math.max(BUDGET.least, Math.min(BUDGET.most, Math.floor(BUDGET.share * samples)));
  // An expectation's pilot spends most of its plan only if an output has a rare part.
  const planned = !event && samples >= 2 * BUDGET.most ? BUDGET.most : budget;
  const pilot = yield* learn(model, { rng: rng.fork("second opinion"), samples: planned });
  const draws = Math.max(MIN_DRAWS, budget - pilot.evaluations);
  const witnesses = new Witnesses();
  const tally = yield* observedRun(
    model,
    pilot.proposal,
    { samples: draws, seed: rng.fork("second opinion's draws").uniform() },
    (normals, batch) => witnesses.add(normals, batch),
  );
  const opinions = outputs.map(({ name }, k) => {
    const { log10, relativeError, verdict } = estimateOutput(tally, name);
    const isRough = relativeError === null || relativeError > MAX_ERROR;
    if (verdict === "unreliable" || log10 === null || isRough)
      return k === 0 ? pilot.secondOpinion : null;
    // So short a run may understate its own error, and must not cast doubt on a sound proposal.
    return { log10, error: Math.max(2 * relativeError, 0.01) / Math.LN10 };
  });
  return {
    secondOpinions: opinions,
    evaluations: pilot.evaluations + tally.count,
    doubts(reach) {
      const unreached = reach ? witnesses.unreached(reach) : [];
      return outputs.flatMap(({ name }, k) => {
        // A sharp mean says little of an expectation, which may be a constant plus something rare.
        const isSharp = event && (opinions[k]?.error ?? Infinity) <= MAX_OPINION_ERROR;
        if (!isSharp && witnesses.effectiveHits(k) < MIN_WITNESSES)
          return hasSearched ? [] : [{ ...unchecked(tooRough(name)), output: name }];
        if (!(unreached[k] > MAX_UNREACHED)) return [];
        const doubt = warning("unfitted-mode", "caution", missed(name, unreached[k]));
        return [{ ...doubt, output: name }];
      });
    },
  };
}

/** A method's plan with a check's cost, opinions and doubts. `logWeightsAt` says where it draws. */
export function checked<Plan>(
  proposed: Proposed<Plan>,
  check: Check,
  { samples }: PlanContext,
  logWeightsAt?: Reach["logWeightsAt"],
): Proposed<Plan> {
  const evaluations = proposed.evaluations + check.evaluations;
  const found = check.doubts(logWeightsAt && { draws: samples - evaluations, logWeightsAt });
  const doubts = [...(proposed.doubts ?? []), ...found];
  return { ...proposed, evaluations, secondOpinions: check.secondOpinions, doubts };
}
