import { ask, type Pilot, type Proposal, type Warning } from "@is/core";
import { clamp, createColumns, InputError, type Points, type Rng, type Weights } from "@is/math";
import { chooseShare } from "../share/choose.js";
import { warning } from "../warnings.js";
import { importanceOf, integrandsOf, type LearningAim } from "./aim.js";
import { logRatio, tempered } from "./weights.js";

const PILOT_SHARE = 0.45;
const ROUND_SHARE = 0.03;
const MIN_ROUND = 50;
/** The most numbers that a round holds at once. */
const MAX_CELLS = 2e7;
/** Rounds fitted to the aim itself, once it is reached. */
const FINAL_ROUNDS = 3;
/** A round's weights are flattened until this many points count. */
const MIN_EFFECTIVE = 20;

export interface LearningOptions {
  /** The whole run's evaluations, of which the pilot takes half at most. */
  readonly samples: number;
  /** The share of each round that sets the next level of an event. The default is 0.1. */
  readonly elite?: number;
  /** The weight of each new fit against the last, above 0. The default, 1, is the plain method. */
  readonly smoothing?: number;
  /** The target's share of the proposal, or `auto` to choose it. The default is 0.1. */
  readonly defensive?: number | "auto";
}

/** A proposal, as plain JSON, and how it was come by. */
export interface FittedProposal<Plan> {
  readonly proposal: Plan;
  readonly defensive: number;
  readonly rounds: number;
  readonly evaluations: number;
  /** Doubts that should lower the verdict. */
  readonly warnings: Warning[];
}

/** One round's draws. */
export interface Round {
  readonly points: Points;
  readonly logImportance: Float64Array;
  /** log(importance × target / proposal). */
  readonly logTerms: Float64Array;
  /** The terms, flattened if too few counted. */
  readonly weights: Weights;
}

/** A parametric family of proposals that holds the target. */
export interface Family<Member> {
  readonly start: Member;
  /** A member as the pilot draws from it. */
  density(member: Member): Proposal;
  refit(member: Member, round: Round, smoothing: number): Member;
  /** A wider member, for when a round saw nothing to follow. */
  widen(member: Member): Member;
}

function checked(options: LearningOptions): Required<LearningOptions> {
  const { samples, elite = 0.1, smoothing = 1, defensive = 0.1 } = options;
  const all = { samples, elite, smoothing, defensive };
  const demand = (name: keyof LearningOptions, holds: boolean, range: string): void => {
    if (!holds) throw new InputError(`${name} is ${all[name]}. Give ${range}.`, [name]);
  };
  demand("samples", samples >= 1, "at least 1");
  demand("elite", elite > 0 && elite <= 0.5, "a number above 0, and at most 0.5");
  demand("smoothing", smoothing > 0 && smoothing <= 1, "a number above 0, and at most 1");
  const isShare = defensive === "auto" || (defensive >= 0 && defensive < 1);
  demand("defensive", isShare, "auto, or a number from 0 to below 1");
  return all;
}

const UNSETTLED =
  "The pilot ended before its proposal settled on the region that matters, so the estimate " +
  "may miss part of it. Allow more samples, or use method: auto.";

/** Draws, weighs and refits until the family's member follows the aim, then settles the share. */
export function* fitByRounds<Member>(
  rng: Rng,
  aim: LearningAim,
  family: Family<Member>,
  options: LearningOptions,
): Pilot<FittedProposal<Member>> {
  const { samples, elite, smoothing, defensive } = checked(options);
  const { dimension } = aim;
  const target = family.density(family.start);
  const most = Math.min(Math.max(2000, 50 * dimension), MAX_CELLS / dimension);
  const size = Math.floor(clamp(ROUND_SHARE * samples, MIN_ROUND, most));
  const limit = Math.min(PILOT_SHARE * samples, (40 * size) / smoothing, 200 * size);
  const points = createColumns(dimension, size);
  let member = family.start;
  let [rounds, settled] = [0, 0];
  while (settled < FINAL_ROUNDS / smoothing && (rounds + 1) * size <= limit) {
    rounds++;
    const proposal = family.density(member);
    proposal.draw(rng, points);
    const logWeights = logRatio(target, proposal, points);
    const { logs, final } = yield* ask(size, () => importanceOf(aim, points, logWeights, elite));
    const logTerms = logs.map((log, i) => log + logWeights[i]);
    const hits = logTerms.filter(Number.isFinite).length;
    if (hits === 0) {
      member = family.widen(member);
      continue;
    }
    const weights = tempered(logTerms, MIN_EFFECTIVE);
    if (final && weights.power === 1 && hits >= MIN_EFFECTIVE) settled++;
    member = family.refit(member, { points, logImportance: logs, logTerms, weights }, smoothing);
  }
  const { share, evaluations } =
    defensive === "auto"
      ? yield* chooseShare.pilot(
          rng,
          { ...integrandsOf(aim), target, proposal: family.density(member) },
          options,
        )
      : { share: defensive, evaluations: 0 };
  return {
    proposal: member,
    defensive: share,
    rounds,
    evaluations: rounds * size + evaluations,
    warnings: settled > 0 ? [] : [warning("unsettled-fit", "caution", UNSETTLED)],
  };
}
