import type { Chart, Rule, Tally } from "@is/core";
import { curveOfEstimates } from "@is/core/summaries";
import { contributionsTable } from "./contributions.js";
import type { ExceedancePoint } from "./exceedance.js";
import type { CreditPlan } from "./plan.js";
import type { Portfolio } from "./portfolio.js";

const MOST_BARS = 15;

function exceedanceChart(curve: readonly ExceedancePoint[], marks: readonly Rule[]): Chart {
  const estimated = curveOfEstimates(
    curve.map(({ loss }) => loss),
    curve.map(({ probability, interval }) => ({ value: probability || null, interval })),
  );
  return {
    title: "Loss exceedance",
    caption: "The probability of losing more than each amount, with its 95% interval.",
    x: { label: "loss" },
    y: { label: "probability of a greater loss", log: true },
    layers: [estimated, ...marks],
  };
}

/** The first label column that tells these obligors apart, or else their row numbers. */
function namesOf({ labels }: Portfolio, rows: readonly number[]): string[] {
  const columns = labels.map(([, texts]) => rows.map((row) => texts[row]));
  const distinct = columns.find((names) => new Set(names).size === rows.length);
  return distinct ?? rows.map((row) => `obligor ${row + 1}`);
}

function contributionsChart(portfolio: Portfolio, measure: string, shares: number[]): Chart {
  const rows = [...shares.keys()]
    .filter((row) => shares[row] > 0)
    .toSorted((a, b) => shares[b] - shares[a])
    .slice(0, MOST_BARS);
  return {
    title: `Largest contributions to ${measure}`,
    caption: `The first ${rows.length} of ${shares.length} obligors. The contributions table has them all.`,
    x: { label: "contribution" },
    y: { label: "obligor" },
    layers: [
      { kind: "bars", names: namesOf(portfolio, rows), values: rows.map((row) => shares[row]) },
    ],
  };
}

/** Loss exceedance, and who contributes most to the highest shortfall, or else to the expected loss. */
export function creditCharts(
  plan: CreditPlan,
  tally: Tally,
  exceedance: readonly ExceedancePoint[],
  valuesAtRisk: readonly (number | null)[],
): Chart[] {
  const { portfolio, levels } = plan;
  const reached = levels
    .flatMap((level, j) => (valuesAtRisk[j] === null ? [] : [{ level, at: valuesAtRisk[j] }]))
    .toSorted((a, b) => b.level - a.level);
  const marks = reached.map(({ level, at }): Rule => ({
    kind: "rule",
    label: `var@${level}`,
    axis: "x",
    at,
  }));
  const charts = exceedance.length > 0 ? [exceedanceChart(exceedance, marks)] : [];
  if (!(portfolio.expectedLoss > 0)) return charts;
  if (reached.length === 0) {
    const shares = Array.from(portfolio.loss, (amount, row) => amount * portfolio.pd[row]);
    return [...charts, contributionsChart(portfolio, "the expected loss", shares)];
  }
  const [{ level, at }] = reached;
  // Without labels, no column of the user's can take the name of the one that is wanted.
  const bare = { ...plan, levels: [level], portfolio: { ...portfolio, labels: [] } };
  const column: ArrayLike<number | string> = contributionsTable(bare, tally, [at])[`es@${level}`];
  const measure = `the expected shortfall at ${level}`;
  return [...charts, contributionsChart(portfolio, measure, Array.from(column, Number))];
}
