import { chunkRunner, solveWith } from "@is/core";
import type { Analysis, Chunk, Executor, Job, Problem, Result, Tally } from "@is/core";

/** A problem with checked input, and how long to run it. */
export interface Subject {
  readonly problem: Problem | Analysis;
  readonly input: unknown;
  readonly samples?: number;
  /** Interrupt the run after this many chunks. */
  readonly mostChunks?: number;
}

/** One run, with what went on inside it. An analysis has only a result. */
export interface Trial {
  readonly result: Result;
  readonly job?: Job;
  readonly firstChunk?: Chunk;
  readonly tally?: Tally | null;
}

export async function runTrial(subject: Subject, seed: string): Promise<Trial> {
  const { problem, input, samples, mostChunks = Infinity } = subject;
  const seen: { job?: Job; firstChunk?: Chunk; tally?: Tally | null } = {};
  const signal = { aborted: false };
  const executor: Executor = {
    async *run(job, chunks) {
      if ("analyse" in problem) return;
      const runChunk = chunkRunner(problem.sampler(job.plan), job.seed);
      for (const chunk of chunks) {
        seen.firstChunk ??= chunk;
        yield runChunk(chunk);
      }
    },
  };
  const result = await solveWith(executor, problem, input, {
    seed,
    samples,
    signal,
    onState({ job, tally, chunks }) {
      Object.assign(seen, { job, tally });
      signal.aborted = chunks >= mostChunks;
    },
  });
  return { result, ...seen };
}
