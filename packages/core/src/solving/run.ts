import { createRng } from "@is/math";
import type { Estimate, Result, Summary } from "../contracts/estimate.js";
import type { Chunk, Job } from "../contracts/executor.js";
import type { Pilot } from "../contracts/pilot.js";
import type { Problem } from "../contracts/problem.js";
import type { Sampler } from "../contracts/sampler.js";
import { shown } from "../diagnostics/verdict.js";
import { finite } from "../numbers.js";
import type { Budget, RunOptions } from "../sampling/budget.js";
import { planOf } from "../sampling/pilot.js";
import { requireEnough, schedule } from "../sampling/schedule.js";
import { requireRoom, roomFor } from "../tally/draws.js";
import { checkedLayout } from "../tally/layout.js";
import { mergeTallies, type Tally } from "../tally/tally.js";
import { flagged } from "../warnings.js";
import { describeDraws, drawsTable } from "./draws-table.js";
import { checkedAgainst, hasLearntMore, notesOnPlanning, notesOnStages } from "./extension.js";
import { planningOf, shouldPlanAgain, spentIn, stageOf } from "./extension.js";
import { resultOf } from "./result.js";
import { requireResumable, type Planning, type RunState, type Stage } from "./state.js";

/** The parts of a problem that a run needs. */
export type Method<Input, Plan> = Omit<Problem<Input, Plan>, "description" | "template" | "schema">;

export interface Progress {
  /** True while pilot work chooses the proposal, when there is no estimate yet. */
  readonly isPilot?: boolean;
  readonly evaluations: number;
  readonly budget: number;
  /** The worst among the estimates when last checked. Null unless a precision was asked for. */
  readonly relativeError: number | null;
}

/** A saved state, or that of a run that has only been planned. */
type Start = Omit<RunState, "stopping"> & Partial<RunState> & { readonly planning: Planning };

/** The precision is checked each time that the draws have grown by this factor. */
const CHECK_GROWTH = 1.1;

/** Stopping on an error measured from fewer observations would favour runs that understate it. */
const FEWEST_TO_STOP = 32;

function errorOf({ stdError, relativeError, scale, incidental }: Estimate): number {
  if (incidental) return 0;
  if (scale && stdError !== null) return stdError / scale;
  return relativeError ?? (stdError === 0 ? 0 : Infinity);
}

/** A doubtful estimate gets four times the draws, to clear the doubt or to confirm it. */
function meets(estimate: Estimate, wanted: number): boolean {
  return errorOf(estimate) <= (estimate.verdict === "ok" ? wanted : wanted / 2);
}

/** One run of a problem: it hands out chunks, and takes their tallies back in order. */
export class Run<Input, Plan> {
  readonly job: Job & { readonly plan: Plan };
  readonly sampler: Sampler;
  /** The most draws that the budget leaves after pilot work. */
  readonly draws: number;
  readonly #method: Method<Input, Plan>;
  readonly #budget: Budget;
  readonly #pilot: number;
  readonly #planning: Planning;
  readonly #earlier: readonly Stage[];
  #tally: Tally | undefined;
  readonly #offersDraws: boolean;
  #chunks: number;
  #stopping: RunState["stopping"];
  /** The summary of the present tally, once made. */
  #summarised: Summary | undefined;

  /** Does the pilot work, or takes its plan from a saved state. */
  static *begin<Input, Plan>(
    method: Method<Input, Plan>,
    input: Input,
    budget: Budget,
    options: RunOptions,
    saved?: RunState,
  ): Pilot<Run<Input, Plan>> {
    const old = saved && Run.resume(method, budget, options, saved);
    if (old && !shouldPlanAgain(saved, budget)) return old;

    const { expected, relativeError } = budget;
    const { seed } = saved?.job ?? budget;
    const spent = saved ? spentIn(saved) : 0;
    const mostSamples = budget.most - spent;
    const stream = createRng(seed).fork("pilot");
    const { plan, evaluations } = yield* planOf(method, input, {
      rng: saved ? stream.fork(`after ${spent}`) : stream,
      samples: Math.min(expected, mostSamples),
      precision: relativeError ? { relativeError, mostSamples } : undefined,
    });
    const planning = { samples: expected, evaluations };
    const job = { ...saved?.job, problem: method.name, plan, seed };
    const start = { job, pilot: spent + evaluations, planning, chunks: 0, tally: null };
    if (!old) return new Run(method, budget, options, start);
    if (!hasLearntMore(planning, old.#planning))
      return new Run(method, budget, options, {
        ...saved,
        pilot: saved.pilot + evaluations,
        planning,
      });
    // The chunks are numbered on, so that the new draws are independent of the old.
    const earlier = [...old.#earlier, ...(saved.tally ? [stageOf(spent, old.#summary())] : [])];
    return new Run(method, budget, options, { ...start, chunks: saved.chunks, earlier });
  }

  /** Goes on with a saved state's own plan. */
  static resume<Input, Plan>(
    method: Method<Input, Plan>,
    budget: Budget,
    options: RunOptions,
    saved: RunState,
  ): Run<Input, Plan> {
    requireResumable(saved, method.name, options, budget);
    return new Run(method, budget, options, { ...saved, planning: planningOf(saved, budget) });
  }

  private constructor(
    method: Method<Input, Plan>,
    budget: Budget,
    options: RunOptions,
    from: Start,
  ) {
    const { pilot: evaluations, tally, stopping } = from;
    const plan = from.job.plan as Plan;
    this.#method = method;
    this.#budget = budget;
    const { seed } = from.job;
    this.#offersDraws = options.keepDraws ?? false;
    const isKeeping = this.#offersDraws || (tally?.layout.keepDraws && from.job.keepDraws);
    this.job = { problem: method.name, plan, seed, ...(isKeeping && { keepDraws: true }) };
    this.sampler = method.sampler(plan);
    this.#pilot = evaluations;
    this.#planning = from.planning;
    this.#earlier = from.earlier ?? [];
    this.#chunks = from.chunks;
    const keepDraws = this.sampler.keepDraws || isKeeping;
    const layout = { ...checkedLayout(this.sampler), keepDraws };
    // Given only a precision, the budget is ours to choose, so it yields to the room.
    const isOpenEnded = options.samples === undefined && options.relativeError !== undefined;
    this.draws = Math.min(
      budget.most - evaluations,
      keepDraws && isOpenEnded ? roomFor(layout) : Infinity,
    );
    const wanted = budget.relativeError ?? null;
    const nextCheck = FEWEST_TO_STOP * (this.sampler.blockSize ?? 1);
    this.#stopping = { wanted, nextCheck, worstError: null, isPrecise: false };
    requireEnough(this.sampler, this.draws);
    requireRoom(layout, this.draws);
    if (tally && stopping) this.#restore(tally, stopping);
  }

  /** The chunks that are still to run. */
  chunks(): Iterable<Chunk> {
    if (this.#stopping.isPrecise) return [];
    const counts = this.#tally?.outputs[0].strata.map(({ count }) => count) ?? [];
    return schedule(this.sampler, this.draws, { chunks: this.#chunks, counts });
  }

  state(): RunState {
    return {
      job: this.job,
      pilot: this.#pilot,
      planning: this.#planning,
      ...(this.#earlier.length > 0 && { earlier: this.#earlier }),
      chunks: this.#chunks,
      tally: this.#tally ?? null,
      stopping: this.#stopping,
    };
  }

  /** Takes in the next chunk's tally, and says whether the precision asked for has been reached. */
  absorb(next: Tally): boolean {
    const tally = this.#tally ? mergeTallies(this.#tally, next) : next;
    this.#tally = tally;
    this.#summarised = undefined;
    this.#chunks++;
    const { wanted, nextCheck } = this.#stopping;
    if (wanted !== null && tally.count >= nextCheck)
      this.#check(wanted, tally.count * CHECK_GROWTH);
    return this.#stopping.isPrecise;
  }

  #restore(tally: Tally, stopping: RunState["stopping"]): void {
    const { wanted, nextCheck: first } = this.#stopping;
    this.#tally = tally;
    // Under the same goal, an extra look could stop where an undisturbed run would not.
    if (wanted === stopping.wanted) this.#stopping = stopping;
    else if (wanted !== null && tally.count >= first) this.#check(wanted, stopping.nextCheck);
    else this.#stopping = { ...this.#stopping, nextCheck: stopping.nextCheck };
  }

  #check(wanted: number, nextCheck: number): void {
    const estimates = Object.values(this.#summary().estimates);
    const worst = estimates.reduce((most, estimate) => Math.max(most, errorOf(estimate)), 0);
    const isPrecise = estimates.every((estimate) => meets(estimate, wanted));
    this.#stopping = { wanted, nextCheck, worstError: finite(worst), isPrecise };
  }

  progress(): Progress {
    const evaluations = this.#pilot + (this.#tally?.count ?? 0);
    return {
      evaluations,
      budget: this.#pilot + this.draws,
      relativeError: this.#stopping.worstError,
    };
  }

  result(interrupted = false): Result {
    const summary = this.#summary();
    const stopped = this.#stopping.isPrecise ? "precision" : interrupted ? "interrupted" : "budget";
    const kept = this.#offersDraws ? this.#tally : undefined;
    const earlier = this.#earlier;
    const estimates = Object.entries(summary.estimates).map(
      ([name, one]) => [name, this.#finished(checkedAgainst(earlier, name, one))] as const,
    );
    const isDoubtful = !interrupted && estimates.some(([, { verdict }]) => verdict !== "ok");
    const notes = [
      ...notesOnStages(earlier),
      ...(isDoubtful ? notesOnPlanning(this.#planning, this.#budget) : []),
    ];
    return resultOf(
      { ...this.job, evaluations: this.progress().evaluations, began: this.#budget.began },
      {
        ...summary,
        estimates: Object.fromEntries(estimates),
        ...(notes.length > 0 && { notes: [...(summary.notes ?? []), ...notes] }),
        details: {
          ...summary.details,
          stopped,
          ...(earlier.length > 0 && { earlier }),
          ...(kept && { draws: describeDraws(kept) }),
        },
        tables: { ...summary.tables, ...(kept && { draws: () => drawsTable(kept) }) },
      },
    );
  }

  #summary(): Summary {
    const tally = this.#tally;
    if (!tally) throw new Error("The executor ended without running a chunk.");
    // Draws kept for the user alone are hidden from the problem, so they cannot change an estimate.
    const hidden = this.job.keepDraws && !this.sampler.keepDraws;
    const seen = hidden ? { ...tally, layout: checkedLayout(this.sampler), draws: [] } : tally;
    return (this.#summarised ??= this.#method.summarise(this.job.plan, seen));
  }

  /** Charges the pilot work to the gain, and says if the precision asked for was missed. */
  #finished(estimate: Estimate): Estimate {
    const { evaluations } = this.progress();
    const { gain } = estimate;
    const charged = gain ? { ...estimate, gain: gain * (1 - this.#pilot / evaluations) } : estimate;
    const wanted = this.#budget.relativeError;
    if (wanted === undefined || errorOf(estimate) <= wanted) return charged;
    return flagged(
      charged,
      "precision-not-reached",
      "ok",
      `The run ended after ${evaluations} evaluations, short of a relative error of ` +
        `${shown(wanted)}. Allow more samples. An expectation of 0 can never reach one.`,
    );
  }
}
