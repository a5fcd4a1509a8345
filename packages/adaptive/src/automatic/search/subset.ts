import type { Pilot, Rng } from "@is/core";
import { clamp, largest, sumOf } from "@is/math";
import { indicesWhere, newColumn, quantileOf } from "../../columns.js";
import type { Probe, Survey } from "../probe.js";
import { SETTINGS } from "../settings.js";
import { chains, levelOf, resample, type Descent, type Level } from "./chains.js";

const {
  kept: KEPT,
  chainLength,
  fewestChains,
  chainsForOpinion,
  correlationFactor,
  mostStalls,
} = SETTINGS.subset;

/** The least margin, with each branch in units of its own spread so that none hides the others. */
function scorer(survey: Survey): (survey: Survey) => Float64Array {
  const spreads = survey.margins.map((column) => {
    const finite = Number.isFinite(sumOf(column)) ? column : column.filter(Number.isFinite);
    const at = (p: number): number => quantileOf(finite, p);
    return at(0.5) - at(0.05) || at(1) - at(0) || Math.abs(at(0)) || 1;
  });
  return ({ margins }) => {
    const scores = newColumn(margins[0].length).fill(Infinity);
    margins.forEach((column, branch) => {
      for (let i = 0; i < scores.length; i++)
        scores[i] = Math.min(scores[i], column[i] / spreads[branch]);
    });
    return scores;
  };
}

/** The next threshold. Where margins are flat it steps below the last one, if any point has. */
function nextThreshold(scores: Float64Array, previous: number): number {
  const quantile = quantileOf(scores, KEPT);
  if (quantile < previous) return quantile;
  const below = scores.filter((score) => score < previous);
  return below.length > 0 ? largest(below) : previous;
}

/**
 * Subset simulation from a survey of standard normal points: Au and Beck (2001), Probab. Eng. Mech.
 * 16(4), 263–277. Levels shrink so that the budget lasts to about `expectedLogProbability`.
 */
export function* descend(
  rng: Rng,
  probe: Probe,
  survey: Survey,
  expectedLogProbability: number | undefined,
): Pilot<Descent> {
  const score = scorer(survey);
  const explore = chains(rng, probe, score);
  const mostChains = Math.max(fewestChains, Math.floor(survey.points[0].length / chainLength));
  let level: Level = { ...survey, scores: score(survey) };
  let [threshold, logProbability, variance, stalls, thinnest] = [Infinity, 0, 0, 0, mostChains];
  for (;;) {
    const { scores } = level;
    const next = nextThreshold(scores, threshold);
    stalls = next < threshold ? 0 : stalls + 1;
    threshold = next;

    const levelsAhead = ((expectedLogProbability ?? 0) - logProbability) / Math.log(KEPT);
    const affordable = probe.left / chainLength / Math.max(levelsAhead + 3, 8);
    const count = clamp(Math.floor(affordable), fewestChains, mostChains);
    const last = threshold < 0 || stalls > mostStalls || count * chainLength > probe.left;
    const failed = indicesWhere(scores.length, (i) => scores[i] < 0);
    const reached = last && failed.length > 0;
    const kept = reached ? failed : indicesWhere(scores.length, (i) => scores[i] <= threshold);
    logProbability += Math.log(kept.length / scores.length);
    variance += 1 / kept.length - 1 / (scores.length + 1);
    if (last) {
      const sound = reached && thinnest >= chainsForOpinion;
      const error = sound ? Math.sqrt(correlationFactor * variance) : null;
      const { points, values } = levelOf(level, kept);
      return { points, values, reached, logProbability, error };
    }
    thinnest = Math.min(thinnest, count);
    level = yield* explore(levelOf(level, resample(rng, kept, count)), threshold);
  }
}
