import { drawsOf, type OutputTable, type Tally, type Verdict } from "@is/core";
import { weightedSurvival } from "@is/core/summaries";
import { LOSS } from "./sampler.js";

/** P(loss > `loss`), with its error. */
export interface ExceedancePoint {
  readonly loss: number;
  readonly probability: number | null;
  readonly stdError: number | null;
  readonly interval: readonly [number, number] | null;
  readonly verdict: Verdict;
}

const MOST_POINTS = 40;

/** The curve ends where this few scenarios lie beyond it. */
const FEWEST_BEYOND = 100;

/** The least of 1, 2 or 5 times a power of ten that is at least `gap`. */
function roundStep(gap: number): number {
  const power = 10 ** Math.floor(Math.log10(gap));
  return power * ([1, 2, 5].find((step) => step * power >= gap) ?? 10);
}

/** The exceedance curve at round losses, over the range that the scenarios cover. */
export function exceedanceCurve(tally: Tally, leastLoss: number): ExceedancePoint[] {
  const ascending = drawsOf(tally, LOSS).values.slice().sort();
  const end = ascending[Math.max(0, ascending.length - FEWEST_BEYOND)];
  if (!(end > leastLoss)) return [];
  const step = roundStep((end - leastLoss) / MOST_POINTS);
  const first = Math.ceil(leastLoss / step);
  return Array.from({ length: Math.ceil(end / step) - first }, (_, i) => {
    const loss = Number(((first + i) * step).toPrecision(12));
    const { value, stdError, interval, verdict } = weightedSurvival(tally, LOSS, loss);
    return { loss, probability: value, stdError, interval, verdict };
  });
}

export function exceedanceTable(curve: readonly ExceedancePoint[]): OutputTable {
  return {
    loss: curve.map(({ loss }) => loss),
    probability: curve.map(({ probability }) => probability ?? NaN),
    stdError: curve.map(({ stdError }) => stdError ?? NaN),
    lower: curve.map(({ interval }) => interval?.[0] ?? NaN),
    upper: curve.map(({ interval }) => interval?.[1] ?? NaN),
    verdict: curve.map(({ verdict }) => verdict),
  };
}
