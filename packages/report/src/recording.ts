import {
  chunkRunner,
  InputError,
  type Chart,
  type Problem,
  type Result,
  type RunState,
  type Sampler,
  type Tally,
} from "@is/core";
import { convergenceCharts, type Stage } from "./convergence.js";
import { beginnings, countsOf } from "./replay.js";
import { tailCharts, weightHistogram } from "./weights.js";

/** A tally is kept each time that the draws have grown by this factor: some 75 for 10¹² draws. */
const GROWTH = 1.3;

/** The size of a resumed run's sample of weights, and the most time that it may take. */
const SAMPLE = { draws: 4096, nanoseconds: 1e8 };

export interface Recording {
  /** Give this to `solveWith`. It only keeps references, so the run is the same without it. */
  readonly onState: (state: RunState) => void;
  /** Convergence, the weights and their tail, once the run has ended. */
  charts(result: Result): Chart[];
}

function sampleCounts({ strata = [1], blockSize = 1, cost = 1 }: Sampler): number[] {
  const draws = Math.min(SAMPLE.draws, SAMPLE.nanoseconds / cost);
  return strata.map((share) => Math.ceil((share * draws) / blockSize) * blockSize);
}

/**
 * Watches one run for a report. Afterwards the first chunk is drawn again, for the histogram of
 * the weights and the earliest estimates. With `replay: false` the model is never called.
 */
export function recordRun<Plan>(
  problem: Pick<Problem<unknown, Plan>, "sampler" | "summarise">,
  { replay = true }: { readonly replay?: boolean } = {},
): Recording {
  const kept: Tally[] = [];
  let first: Tally | undefined;
  let last: RunState | undefined;

  function stageOf(plan: Plan, tally: Tally): Stage[] {
    try {
      return [{ draws: tally.count, estimates: problem.summarise(plan, tally).estimates }];
    } catch (error) {
      // A problem may refuse to estimate from so few draws.
      if (error instanceof InputError) return [];
      throw error;
    }
  }

  return {
    onState(state) {
      last = state;
      const { tally, chunks } = state;
      if (!tally) return;
      if (chunks === 1) first = tally;
      if (tally.count >= GROWTH * (kept.at(-1)?.count ?? 0)) kept.push(tally);
    },
    charts(result) {
      if (!last?.tally) return [];
      const { job, tally } = last;
      const plan = job.plan as Plan;
      const early: Tally[] = [];
      const weights: Chart[] = [];
      if (replay) {
        const sampler = problem.sampler(plan);
        const counts = first ? countsOf(first) : sampleCounts(sampler);
        const sample = chunkRunner(sampler, job.seed, true)({ index: 0, counts });
        if (first) early.push(...beginnings(sample, sampler, GROWTH));
        weights.push(...weightHistogram(sample));
      }
      const stages = [...early, ...kept]
        .filter(({ count }) => count < tally.count)
        .flatMap((part) => stageOf(plan, part));
      return [
        ...convergenceCharts([...stages, { draws: tally.count, estimates: result.estimates }]),
        ...weights,
        ...tailCharts(tally, result),
      ];
    },
  };
}
