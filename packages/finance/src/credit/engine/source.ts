import { logAdd, type Rng } from "@is/core";
import { dimensionOf, type Book } from "./book.js";
import { Defaults } from "./defaults.js";
import { drawPoint, logFactorRatio, type ScenarioProposal } from "./proposal.js";

/**
 * A stratum twists only where its factor density is within this of the greatest, which spares most
 * of the passes over the book. The rule reads the factors alone, so the weights stay exact.
 */
const LOG_RELEVANT = Math.log(0.02);

/** Sees who defaulted (the first `count` entries) and the coordinates. Both arrays are reused. */
export type OnScenario = (
  row: number,
  defaulted: Int32Array,
  count: number,
  point: Float64Array,
) => void;

export interface ScenarioSource {
  strata: number[];
  maxWeight?: number;
  /** Rough nanoseconds a scenario. */
  cost: number;
  /** Fills the columns from one stratum. Weights are normalised, and against the whole mixture. */
  draw(
    rng: Rng,
    stratum: number,
    logWeights: Float64Array,
    losses: Float64Array,
    onScenario?: OnScenario,
  ): void;
}

/** Glasserman and Li's (2005) two steps: draw shifted factors, then twisted defaults given them. */
export function scenarioSource(
  book: Book,
  { strata, slices = 1, exactTwists = false }: ScenarioProposal,
): ScenarioSource {
  const defaults = new Defaults(book, exactTwists);
  const point = new Float64Array(dimensionOf(book));
  const logRatios = new Float64Array(strata.length);
  const twists = new Float64Array(strata.length);
  const defensive = strata.find(
    ({ target, shifts }) =>
      target === null && shifts.every(({ mean, sd }) => !sd && mean.every((value) => value === 0)),
  );

  function chooseTwists(): void {
    let peak = -Infinity;
    for (let j = 0; j < strata.length; j++) {
      logRatios[j] = logFactorRatio(strata[j], point);
      peak = Math.max(peak, logRatios[j]);
    }
    for (let j = 0; j < strata.length; j++) {
      const { target } = strata[j];
      const relevant = target !== null && logRatios[j] > peak + LOG_RELEVANT;
      twists[j] = relevant ? defaults.twistFor(target) : 0;
    }
  }

  const parts = strata.flatMap((each, stratum) => {
    const count = each === defensive ? 1 : slices;
    return Array.from({ length: count }, (_, slice) => ({ stratum, slice, count }));
  });
  return {
    strata: parts.map(({ stratum, count }) => strata[stratum].share / count),
    ...(defensive && { maxWeight: 1 / defensive.share }),
    cost:
      500 + 6 * book.pd.length + book.loadings.value.length / 3 + 20 * point.length * strata.length,
    draw(rng, index, logWeights, losses, onScenario) {
      const { stratum, slice, count } = parts[index];
      for (let row = 0; row < losses.length; row++) {
        drawPoint(rng, strata[stratum], slice, count, point);
        defaults.condition(point);
        chooseTwists();
        losses[row] = defaults.draw(rng, twists[stratum]);
        let mixture = -Infinity;
        for (let j = 0; j < strata.length; j++)
          mixture = logAdd(mixture, logRatios[j] + defaults.logRatio(twists[j]));
        logWeights[row] = 0 - mixture;
        onScenario?.(row, defaults.defaulted, defaults.count, point);
      }
    },
  };
}
