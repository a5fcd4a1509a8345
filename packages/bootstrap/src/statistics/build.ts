import { joined } from "@is/math";
import type { StatisticChoice } from "./fields.js";
import { formulaOfMeans } from "./formula.js";
import type { Functional, Gradient } from "./functional.js";
import { huber } from "./huber.js";
import {
  correlation,
  mean,
  quotient,
  ratioOfMeans,
  slope,
  standardDeviation,
  variance,
} from "./moments.js";
import { quantile, trimmedMean } from "./ranks.js";
import type { SampleSpec } from "./sample.js";
import type { OfMeans, Statistic, Stratum } from "./statistic.js";
import { centreWithin, rowCountOf, runsOf } from "./strata.js";

const SMOOTHED =
  "fallback for a statistic that is not smooth: a smoothed quantile's, with the density estimated from nearby quantiles";

const OF_COLUMNS = {
  mean,
  variance,
  sd: standardDeviation,
  median: (x: Float64Array) => quantile(x, 0.5),
  ratio: ratioOfMeans,
  correlation,
  slope,
};

function functionalOf(
  choice: StatisticChoice,
  names: string[],
  columns: Float64Array[],
): Functional {
  const [x, y] = columns;
  if ("formula" in choice) return formulaOfMeans(choice.formula, names, columns);
  if (choice.name === "quantile") return quantile(x, choice.p);
  if (choice.name === "trimmed-mean") return trimmedMean(x, choice.trim);
  if (choice.name === "huber") return huber(x, choice.k);
  return OF_COLUMNS[choice.name](x, y);
}

function describe(choice: StatisticChoice, [x, y]: string[]): string {
  if ("formula" in choice) return choice.formula;
  if (choice.name === "quantile") return `${choice.p} quantile of ${x}`;
  if (choice.name === "trimmed-mean") return `${choice.trim} trimmed mean of ${x}`;
  if (choice.name === "huber") return `Huber estimate of ${x}`;
  if (choice.name === "ratio") return `mean of ${x} / mean of ${y}`;
  if (choice.name === "slope") return `slope of ${y} on ${x}`;
  return `${choice.name} of ${x}${y === undefined ? "" : ` and ${y}`}`;
}

/** The statistic that a sample describes, as a function of weights on its rows. */
export function buildStatistic({ statistic, columns, groups, compare }: SampleSpec): Statistic {
  const names = columns.map(({ name }) => name);
  const data = columns.map(({ values }) => Float64Array.from(values));
  const layout = groups.map((group) => runsOf(group.strata));
  const strata = runsOf(groups.flatMap((group) => group.strata));
  const parts = runsOf(layout.map(rowCountOf)).map(({ start, size }, g) => {
    const own = data.map((column) => column.subarray(start, start + size));
    return pooled(functionalOf(statistic, names, own), layout[g]);
  });
  const [isPair, isRatio] = [parts.length === 2, compare === "ratio"];
  const whole = isPair ? compared(parts[0], parts[1], layout[0], isRatio) : parts[0];
  const contrast = groups.map(({ label }) => label).join(isRatio ? " / " : " − ");

  const influence = (gradient: Gradient, weights: Float64Array): Float64Array => {
    const values = centreWithin(strata, weights, gradient(weights));
    for (const { start, size } of strata)
      for (let i = start; i < start + size; i++) values[i] *= size;
    return values;
  };
  const { evaluate, ofMeans, gradient, smoothedGradient } = whole;
  return {
    name: describe(statistic, names) + (isPair ? `, ${contrast}` : ""),
    strata,
    evaluate,
    ofMeans,
    ...(strata.length === 1 && { orderStatistic: whole.orderStatistic }),
    isSmooth: gradient !== undefined,
    exactInfluence: gradient && ((weights) => influence(gradient, weights)),
    fallbackInfluence:
      smoothedGradient &&
      ((weights) => ({ values: influence(smoothedGradient, weights), method: SMOOTHED })),
  };
}

/** Makes `combine` take the means of every stratum, which it pools in proportion to their sizes. */
function pooled(functional: Functional, strata: readonly Stratum[]): Functional {
  if (!functional.ofMeans || strata.length === 1) return functional;
  const inner = functional.ofMeans;
  const width = inner.columns.length;
  const rows = rowCountOf(strata);
  const overall = new Float64Array(width);
  function combine(means: Float64Array): number {
    for (let k = 0; k < width; k++) {
      let sum = 0;
      for (let s = 0; s < strata.length; s++) sum += strata[s].size * means[s * width + k];
      overall[k] = sum / rows;
    }
    return inner.combine(overall);
  }
  return { ...functional, ofMeans: { columns: inner.columns, combine } };
}

/** The first group's statistic less, or over, the second's. */
function compared(
  a: Functional,
  b: Functional,
  strataOfA: readonly Stratum[],
  isRatio: boolean,
): Functional {
  const split = rowCountOf(strataOfA);
  const contrast = isRatio ? quotient : (x: number, y: number): number => x - y;

  function chain(ofA?: Gradient, ofB?: Gradient): Gradient | undefined {
    if (!ofA || !ofB) return undefined;
    return (weights) => {
      const [head, tail] = [weights.subarray(0, split), weights.subarray(split)];
      const [x, y] = [a.evaluate(head), b.evaluate(tail)];
      const [byA, byB] = isRatio ? [1 / y, -x / y / y] : [1, -1];
      return joined(
        ofA(head).map((g) => byA * g),
        ofB(tail).map((g) => byB * g),
      );
    };
  }
  function ofBoth(ofA: OfMeans, ofB: OfMeans): OfMeans {
    const offset = strataOfA.length * ofA.columns.length;
    return {
      columns: ofA.columns.map((column, k) => joined(column, ofB.columns[k])),
      combine: (means) => contrast(ofA.combine(means), ofB.combine(means.subarray(offset))),
    };
  }
  return {
    evaluate: (weights) =>
      contrast(a.evaluate(weights.subarray(0, split)), b.evaluate(weights.subarray(split))),
    gradient: chain(a.gradient, b.gradient),
    smoothedGradient: chain(a.smoothedGradient, b.smoothedGradient),
    ofMeans: a.ofMeans && b.ofMeans && ofBoth(a.ofMeans, b.ofMeans),
  };
}
