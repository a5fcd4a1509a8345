import type { Pilot, Rng } from "@is/core";
import { normalised, sumOf } from "@is/math";
import { dimensionOf, type Book } from "./book.js";
import { pilotQuantile, runPilot, type PilotDraw } from "./pilot.js";
import { nominal, type Shift } from "./proposal.js";

const ELITE_SHARE = 0.1;
const MOST_ROUNDS = 12;
/** Narrower than 1/√2, a normal proposal gives weights of infinite variance. */
const LEAST_SD = 0.75;

/** The cross-entropy update of a normal law with diagonal covariance: the weighted moments. */
function fit(elite: readonly PilotDraw[]): Shift {
  const { weights, size: effective } = normalised(elite.map(({ logWeight }) => logWeight));
  const average = (value: (point: Float64Array) => number) =>
    sumOf(elite.map(({ point }, i) => weights[i] * value(point)));
  const mean = Array.from(elite[0].point, (_, f) => average((point) => point[f]));
  // A variance from few effective draws is mostly noise, so it is drawn towards the model's 1.
  const trust = effective / (effective + mean.length);
  const sd = mean.map((centre, f) => {
    const variance = average((point) => (point[f] - centre) ** 2);
    return Math.max(LEAST_SD, Math.sqrt(1 - trust + trust * variance));
  });
  return { share: 1, mean, sd };
}

/**
 * The proposal of Yu, Lu and Li, section 5.2: normal factors fitted by multilevel cross-entropy,
 * and no twist. It differs from @is/adaptive's `crossEntropy` as the paper does: variances are
 * diagonal and may fall below 1, and one climb serves all targets, each fitted as it is passed.
 */
export function* climb(
  rng: Rng,
  book: Book,
  aims: { thresholds: readonly number[]; levels: readonly number[] },
  budget: number,
): Pilot<{ shifts: Shift[]; evaluations: number; valuesAtRisk: number[]; reached: boolean }> {
  const size = Math.max(1, Math.min(2000, Math.floor(budget / 6)));
  const valuesAtRisk = aims.levels.map(() => 0);
  const fitted = new Map<number, Shift>();
  const count = aims.thresholds.length + aims.levels.length;
  let stratum = nominal(dimensionOf(book), 1);
  let evaluations = 0;
  while (fitted.size < count && evaluations + size <= Math.min(budget, MOST_ROUNDS * size)) {
    const draws = yield* runPilot(rng, book, { strata: [stratum] }, size);
    evaluations += size;
    const bar = draws[Math.floor(ELITE_SHARE * size)].loss;
    aims.levels.forEach((level, i) => {
      if (!fitted.has(i)) valuesAtRisk[i] = pilotQuantile(draws, level);
    });
    [...valuesAtRisk, ...aims.thresholds].forEach((target, i) => {
      if (!fitted.has(i) && target <= bar)
        fitted.set(i, fit(draws.filter(({ loss }) => loss >= target)));
    });
    const above = draws.filter(({ loss }) => loss > bar);
    const elite = above.length >= 5 ? above : draws.filter(({ loss }) => loss >= bar);
    stratum = { share: 1, target: null, shifts: [fit(elite)] };
  }
  const reached = fitted.size === count;
  const shifts = [...fitted.values(), ...(reached ? [] : stratum.shifts)];
  return { shifts, evaluations, valuesAtRisk, reached };
}
