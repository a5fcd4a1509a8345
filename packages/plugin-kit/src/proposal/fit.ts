import { createColumns, type Density, type Proposal, type Rng } from "@is/core";
import { drawMixed, formatPoint, logDensities, type Source } from "./batches.js";
import { byCoordinates, byValue, type Partition } from "./partitions.js";

export interface FitOptions {
  readonly reference: Proposal;
  readonly draws: number;
  readonly falseAlarmRate: number;
}

export interface Fit {
  /** The evidence against the density, if there is enough. */
  readonly fault?: string;
  readonly resolution: number | null;
}

interface Region {
  readonly describe: () => string;
  readonly observed: number;
  readonly expected: number;
  readonly variance: number;
}

/** The first `ownCount` points are the source's, and `chances` says how likely each was to be. */
function regionsOf(partition: Partition, chances: Float64Array, ownCount: number): Region[] {
  const [own, mean, spread] = createColumns(3, partition.cellCount);
  for (let i = 0; i < chances.length; i++) {
    const cell = partition.cellOf(i);
    if (i < ownCount) own[cell]++;
    mean[cell] += chances[i];
    spread[cell] += chances[i] * (1 - chances[i]);
  }
  const regions: Region[] = [];
  for (let first = 0; first < partition.cellCount; first++) {
    let [observed, expected, variance] = [0, 0, 0];
    for (let last = first; last < partition.cellCount; last++) {
      observed += own[last];
      expected += mean[last];
      variance += spread[last];
      const describe = (): string => partition.describe(first, last);
      regions.push({ describe, observed, expected, variance });
    }
  }
  return regions;
}

/**
 * Bernstein's inequality: a sum of independent terms within `bound` of their means, with this
 * variance, strays further than this on a given side with probability at most exp(−surprise).
 */
export function allowance(variance: number, surprise: number, bound = 1): number {
  const linear = (bound * surprise) / 3;
  return linear + Math.sqrt(linear ** 2 + 2 * surprise * variance);
}

/**
 * Tests draws against a density q, constant factor included. A fair coin takes each point from the
 * source or from a reference r. If q is right then, given all the points, each came from the source
 * independently with chance q / (q + r). So the source's count in any region chosen from the points
 * alone is a sum of known coins. A union bound over the regions makes the false-alarm rate hold at
 * any sample size and for any tails.
 */
export function testFit(rng: Rng, source: Source, density: Density, options: FitOptions): Fit {
  const { reference, draws, falseAlarmRate } = options;
  const points = createColumns(source.dimension, 2 * draws);
  const halves = [source, reference].map((proposal) => ({ share: 0.5, proposal }));
  const [ownCount] = drawMixed(halves, rng, points);
  const claimed = logDensities(density, points);
  const logOdds = logDensities(reference, points).map((known, i) => claimed[i] - known);
  const broken = logOdds.findIndex(Number.isNaN);
  if (broken >= 0) {
    const fault = `the log density at ${formatPoint(points, broken)} is ${claimed[broken]}`;
    return {
      fault: `${fault}. It must be −∞ outside the support, and only there`,
      resolution: null,
    };
  }

  const chances = logOdds.map((odds) => 1 / (1 + Math.exp(-odds)));
  const regions = [
    ...byCoordinates(points),
    byValue("log density", claimed),
    byValue("log(density / reference density)", logOdds),
  ].flatMap((partition) => regionsOf(partition, chances, ownCount));
  const surprise = Math.log((2 * regions.length) / falseAlarmRate);
  const excess = ({ observed, expected, variance }: Region): number =>
    Math.abs(observed - expected) / allowance(variance, surprise);
  const worst = regions.reduce((a, b) => (excess(b) > excess(a) ? b : a));

  // Scaling q by 1 + ε moves the expected count by ε times its variance.
  const variance = chances.reduce((sum, chance) => sum + chance * (1 - chance), 0);
  const resolution = variance > 0 ? allowance(variance, surprise) / variance : null;
  if (excess(worst) <= 1) return { resolution };
  const limit = Math.ceil(allowance(worst.variance, surprise));
  const expected = `${Math.round(worst.expected)} ± ${limit}`;
  return {
    fault: `${worst.observed} draws fell ${worst.describe()}, but the density implies ${expected}`,
    resolution,
  };
}
