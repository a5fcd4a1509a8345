import { chunkRunner, type Chunk, type Job, type Problem } from "@is/core";
import { difference } from "./difference.js";
import type { Finding } from "./report.js";
import type { Subject, Trial } from "./trial.js";

function checkReplay(first: Trial, again: Trial): Finding | undefined {
  const found =
    difference(first.job?.plan, again.job?.plan, "plan") ??
    difference({ ...first.result, seconds: 0 }, { ...again.result, seconds: 0 }, "result");
  if (!found) return undefined;
  return {
    check: "replay",
    message: `One seed gave two runs: ${found}. Take all randomness from rng, and keep no state between runs.`,
  };
}

function checkJson({ plan }: Job): Finding | undefined {
  let found: string | undefined;
  try {
    found = difference(plan, JSON.parse(JSON.stringify({ plan })).plan, "plan");
  } catch (error) {
    found = String(error);
  }
  if (!found) return undefined;
  return {
    check: "json",
    message: `The plan does not survive JSON: ${found}. Use plain objects and arrays, text and finite numbers.`,
  };
}

/** One sampler runs chunks in order, as one thread would. Fresh ones run them backwards, as workers may. */
function checkChunking(problem: Problem, job: Job, { counts }: Chunk): Finding | undefined {
  const chunks = [0, 1, 2].map((index) => ({ index, counts }));
  const inOrder = chunks.map(chunkRunner(problem.sampler(job.plan), job.seed));
  for (let index = chunks.length - 1; index >= 0; index--) {
    const sampler = problem.sampler(JSON.parse(JSON.stringify({ plan: job.plan })).plan);
    const found = difference(
      inOrder[index],
      chunkRunner(sampler, job.seed)(chunks[index]),
      "tally",
    );
    if (found)
      return {
        check: "chunking",
        message:
          `Chunk ${index} changed when run out of order on a fresh sampler: ${found}. ` +
          "Fill every column, and carry nothing from one batch to the next.",
      };
  }
  return undefined;
}

/** The checks that leave nothing to chance, given two runs of one seed. Each presumes the one before. */
export function checkExactly({ problem }: Subject, first: Trial, again: Trial): Finding[] {
  const { job, firstChunk } = first;
  let found = checkReplay(first, again);
  if (job && firstChunk && !("analyse" in problem))
    found ??= checkJson(job) ?? checkChunking(problem, job, firstChunk);
  return found ? [found] : [];
}
