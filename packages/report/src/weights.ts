import { weightDiagnostics, type Chart, type Curve, type Result, type Tally } from "@is/core";
import { formatCount } from "./wording.js";

const BINS = 40;

/** Logs that differ by less than this are equal but for rounding. */
const TIED = 1e-9;

/** Weights this many powers of ten under the median would squeeze all others into one bar. */
const NEGLIGIBLE_ORDERS = 6;

/** The weights of a tally that kept its draws. */
export function weightHistogram({ draws, count }: Tally): Chart[] {
  const positive = draws
    .flatMap(({ logWeights }) => Array.from(logWeights[0], (log) => log / Math.LN10))
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  if (positive.length === 0) return [];
  const logs = positive.filter((log) => log >= positive[positive.length >> 1] - NEGLIGIBLE_ORDERS);
  const span = logs[logs.length - 1] - logs[0];
  const [least, width] = span > TIED ? [logs[0], span / BINS] : [logs[0] - 1.025, 2 / BINS];
  const heights = Array.from({ length: BINS }, () => 0);
  for (const log of logs)
    heights[Math.min(BINS - 1, Math.floor((log - least) / width))] += 1 / count;
  const edges = Array.from({ length: BINS + 1 }, (_, i) => least + i * width);
  const hidden = [
    [count - positive.length, "of weight 0"],
    [positive.length - logs.length, "under a millionth of the median weight"],
  ] as const;
  const omitted = hidden.flatMap(([n, which]) => (n > 0 ? `${formatCount(n)} ${which}` : []));
  return [
    {
      title: "Distribution of the weights",
      caption:
        `From ${formatCount(count)} draws` +
        (omitted.length > 0 ? `, leaving out ${omitted.join(" and ")}. ` : ". ") +
        (draws[0].logWeights.length > 1
          ? "Of the run's sets of weights, this is the first. "
          : "") +
        (span > TIED
          ? "Small weights only waste draws. A few that are far above the rest can mislead."
          : "The weights shown are all equal."),
      x: { label: "log10 of the weight" },
      y: { label: "share of draws" },
      layers: [{ kind: "histogram", edges, heights }],
    },
  ];
}

/** The largest of `count` values, and a generalised Pareto tail of shape k through their median. */
export function tailCurves(tail: Float64Array, count: number, k: number): Curve[] {
  // The tail to which k is fitted (Vehtari et al. 2024), and the value just below it.
  const length = Math.min(tail.length - 1, Math.ceil(Math.min(count / 5, 3 * Math.sqrt(count))));
  const logs = Array.from(tail).sort((a, b) => b - a);
  const ranks = Array.from({ length }, (_, i) => i);
  const y = ranks.map((i) => (i + 0.5) / count);
  const excess = (i: number): number => {
    const depth = Math.log(length / (i + 0.5));
    return k === 0 ? depth : Math.expm1(k * depth) / k;
  };
  const middle = length >> 1;
  const cutoff = Math.exp(logs[length] - logs[middle]);
  const scale = (1 - cutoff) / excess(middle);
  const fitted = ranks.map(
    (i) => logs[middle] / Math.LN10 + Math.log10(cutoff + scale * excess(i)),
  );
  return [
    { kind: "points", label: "largest values", x: ranks.map((i) => logs[i] / Math.LN10), y },
    { kind: "line", label: `Pareto tail, k = ${k.toFixed(2)}`, x: fitted, y },
  ];
}

/** The tail of the weights, and that of the first estimate's terms where it is another. */
export function tailCharts(tally: Tally, { estimates }: Result): Chart[] {
  const y = { label: "share of draws above", log: true };
  const charts: Chart[] = [];
  const { paretoK } = weightDiagnostics(tally);
  if (paretoK !== null)
    charts.push({
      title: "Tail of the weights",
      caption:
        "Above k = 0.5 the weights behave as if their variance were infinite. " +
        "That need not harm an estimate whose output is 0 where the weights are large.",
      x: { label: "log10 of the weight" },
      y,
      layers: tailCurves(tally.weightTails[0], tally.count, paretoK),
    });
  const [name] = Object.keys(estimates);
  const output = tally.layout.outputs.findIndex((one) => one.name === name);
  const k = estimates[name]?.diagnostics?.paretoK ?? null;
  if (output >= 0 && k !== null && k !== paretoK)
    charts.push({
      title: `Tail of the terms of ${name}`,
      caption:
        "A term is weight × output. Below k = 0.5 the terms' variance appears finite, as a standard error needs.",
      x: { label: "log10 of the term's size" },
      y,
      layers: tailCurves(tally.outputs[output].tail, tally.count, k),
    });
  return charts;
}
