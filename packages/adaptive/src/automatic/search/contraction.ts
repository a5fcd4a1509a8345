import type { Pilot, Rng } from "@is/core";
import { clamp, pointAt } from "@is/math";
import { indicesWhere, newColumn } from "../../columns.js";
import { failingBranch, type Probe, type Survey } from "../probe.js";
import { SETTINGS } from "../settings.js";
import { chains, levelOf, resample, type Descent, type Level } from "./chains.js";
import type { Modes } from "./modes.js";

const { chainLength, fewestChains } = SETTINGS.subset;
const { logRatio } = SETTINGS.contraction;

/**
 * Splitting in the scale of the draws, for a part of the event that has no slope to follow. Chains
 * roam that part under a wide normal, and those that are still inside when the scale shrinks start
 * the next level. `wide` are draws at `scale`. It stops early below the log probability `floor`.
 */
export function* contract(
  rng: Rng,
  probe: Probe,
  modes: Modes,
  { wide, scale: widest, floor }: { wide: Survey; scale: number; floor: number },
): Pilot<Descent> {
  const score = ({ points, margins }: Survey): Float64Array =>
    newColumn(points[0].length).map((_, i) =>
      failingBranch(margins, i) >= 0 && !modes.covers(pointAt(points, i)) ? -1 : 1,
    );
  const insideOf = ({ scores }: Level): number[] =>
    indicesWhere(scores.length, (i) => scores[i] < 0);
  const roam = chains(rng, probe, score);
  let level: Level = { ...wide, scores: score(wide) };
  let logProbability = Math.log(insideOf(level).length / level.scores.length);
  level = levelOf(level, insideOf(level));
  let [scale, boldness] = [widest, 1];
  while (scale > 1 && logProbability > floor) {
    // The log probability of a tail grows as 1 / scale², less a little.
    const depth = 1 - logProbability;
    const levelsAhead = (depth * (scale * scale - 1)) / logRatio + 2;
    const count = clamp(
      Math.floor(probe.left / (2 * chainLength * levelsAhead)),
      fewestChains / 2,
      60,
    );
    if (2 * chainLength * count > probe.left) break;
    level = yield* roam(levelOf(level, resample(rng, insideOf(level), count)), 0, scale);
    const next = Math.max(1, scale / Math.sqrt(1 + (boldness * logRatio) / depth));
    const shrunk = yield* probe.survey(
      level.points.map((column) => column.map((x) => (x * next) / scale)),
    );
    const tried = { ...shrunk, scores: score(shrunk) };
    const kept = insideOf(tried);
    if (kept.length < 2) {
      boldness /= 3;
      continue;
    }
    const fall = Math.log(tried.scores.length / kept.length);
    boldness *= clamp(Math.sqrt(logRatio / (fall + 0.1)), 0.5, 1.5);
    [level, scale, logProbability] = [levelOf(tried, kept), next, logProbability - fall];
  }
  const reached = scale === 1;
  const count = Math.min(60, Math.floor(probe.left / chainLength), 2 * level.scores.length);
  if (reached && count >= level.scores.length)
    level = yield* roam(levelOf(level, resample(rng, insideOf(level), count)), 0);
  return { points: level.points, values: level.values, reached, logProbability, error: null };
}
