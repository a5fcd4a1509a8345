import type { Chart, Curve, Estimate } from "@is/core";
import { curveOfEstimates } from "@is/core/summaries";

/** The error-rate curve, with its closed form where there is one. */
export function bitErrorCharts(points: readonly number[], rates: readonly Estimate[]): Chart[] {
  const estimated = curveOfEstimates(
    points,
    rates.map(({ value, interval }) => ({ value: value || null, interval })),
  );
  const known = rates
    .flatMap(({ reference }, i) => (reference ? [{ ...reference, at: points[i] }] : []))
    .toSorted((a, b) => a.at - b.at);
  if (estimated.x.length + known.length === 0) return [];
  const reference: Curve = {
    kind: known.length > 1 ? "line" : "points",
    label: known[0]?.label,
    x: known.map(({ at }) => at),
    y: known.map(({ value }) => value),
  };
  const omitted =
    estimated.x.length < points.length
      ? " Points without errors, or with a rate too small to plot, are left out."
      : "";
  return [
    {
      title: "Bit-error rate",
      caption: `Each estimate has its 95% interval.${omitted}`,
      x: { label: "Eb/N0 (dB)" },
      y: { label: "bit-error rate", log: true },
      layers:
        known.length > 0
          ? [reference, { ...estimated, kind: "points", label: "estimate" }]
          : [{ ...estimated, label: "estimate" }],
    },
  ];
}
