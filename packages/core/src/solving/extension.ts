// What becomes of a saved run when it is given a much larger budget.
import type { Estimate, Summary } from "../contracts/estimate.js";
import { checkOpinion } from "../diagnostics/checks.js";
import { warned } from "../diagnostics/verdict.js";
import type { Budget } from "../sampling/budget.js";
import type { Planning, RunState, Stage } from "./state.js";

/**
 * The pilot is run again for a budget this many times the one that it was sized for. A plan made
 * for the problem's usual budget is seldom poor, so its draws give way only when they are a small part.
 */
const GROWTH = { belowUsual: 4, fromUsual: 20 };
/** A pilot that took under this share of its budget was not held back by it. */
const AMPLE = 0.02;
/** Nor was one that takes no more than this many times as much when it may. */
const SAME_PILOT = 1.25;

export const spentIn = ({ pilot, tally }: RunState): number => pilot + (tally?.count ?? 0);

/** The first checkpoints did not record their budget. One with draws has spent it, or was stopped. */
export function planningOf(state: RunState, { expected }: Budget): Planning {
  const samples = state.tally ? spentIn(state) : expected;
  return state.planning ?? { samples, evaluations: state.pilot };
}

const wasHeldBack = ({ samples, evaluations }: Planning): boolean =>
  evaluations === 0 || evaluations >= AMPLE * samples;

const budgetToLearnAgain = ({ samples }: Planning, { usual }: Budget): number =>
  samples * (samples < usual ? GROWTH.belowUsual : GROWTH.fromUsual);

/** Decided by budgets and pilots alone. To look at the draws would bias the runs that keep them. */
export function shouldPlanAgain(state: RunState, budget: Budget): boolean {
  const planning = planningOf(state, budget);
  const { isPrecise, wanted } = state.stopping;
  if (isPrecise && wanted === budget.relativeError) return false;
  const hasRoom = budget.most >= 2 * spentIn(state);
  return (
    hasRoom && wasHeldBack(planning) && budget.expected >= budgetToLearnAgain(planning, budget)
  );
}

/** Whether a new pilot has done enough more than the old one for its plan to replace that one's. */
export const hasLearntMore = (now: Planning, before: Planning): boolean =>
  now.evaluations > SAME_PILOT * before.evaluations;

/** What is kept of the draws of a plan that is replaced. */
export function stageOf(evaluations: number, { estimates }: Summary): Stage {
  const kept = Object.entries(estimates).map(
    ([name, { value, log10, stdError, relativeError, interval, verdict }]) =>
      [name, { value, log10, stdError, relativeError, interval, verdict }] as const,
  );
  return { evaluations, estimates: Object.fromEntries(kept) };
}

/**
 * Earlier stages are independent, so they can show that the present draws miss something. They are
 * not averaged in: a poor proposal is usually too low with too small an error, and would stay so.
 */
export function checkedAgainst(earlier: readonly Stage[], name: string, now: Estimate): Estimate {
  const { value, log10, relativeError } = now;
  const objections = earlier.map(({ estimates }) => {
    const old = Object.hasOwn(estimates, name) ? estimates[name] : undefined;
    if (old?.verdict !== "ok" || old.log10 === null || !old.relativeError) return null;
    if (log10 === null || now.scale || (value ?? 0) * (old.value ?? 0) < 0) return null;
    const opinion = { log10: old.log10, error: old.relativeError / Math.LN10 };
    return checkOpinion(log10, relativeError ?? 0, opinion);
  });
  return warned(now, objections.find(Boolean));
}

export function notesOnStages(earlier: readonly Stage[]): string[] {
  const last = earlier.at(-1);
  if (!last) return [];
  return [
    `The proposal was learnt again for this larger budget. The first ${last.evaluations} ` +
      "evaluations check the new estimate, and are not averaged into it.",
  ];
}

/** For a doubtful run that was extended, but too little to be planned again. */
export function notesOnPlanning(planning: Planning, budget: Budget): string[] {
  if (budget.expected <= planning.samples || !wasHeldBack(planning)) return [];
  return [
    `The proposal is the one that was learnt for ${planning.samples} samples. ` +
      `With ${budgetToLearnAgain(planning, budget)} or more, the run learns it again.`,
  ];
}
