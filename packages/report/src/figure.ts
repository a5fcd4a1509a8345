import type { Bars, Chart, ChartAxis, Curve, Histogram, Rule } from "@is/core";
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { markup, Markup, visible } from "./html.js";

type Layer = Chart["layers"][number];

const COLOURS = ["#2f62c4", "#d9730d", "#23905a", "#a346b5", "#c7384a", "#1693a5", "#7d6444"];
const RULE_COLOURS = ["#1c2330", "#c7384a", "#23905a", "#a346b5", "#7d6444", "#1693a5"];
const LONGEST_NAME = 24;
const LEAST_MARGIN = 58;

const fits = ({ log }: ChartAxis, value: number | undefined): value is number =>
  value !== undefined && Number.isFinite(value) && (!log || value > 0);

function tickLabel(value: number): string {
  const rounded = Number(value.toPrecision(15));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e6);
  return isPlain ? String(rounded) : rounded.toExponential().replace("e+", "e");
}

/** Where bars and bands end that would reach 0, which a logarithmic axis does not have. */
function floorOf({ y, layers }: Chart): number {
  if (!y.log) return 0;
  const values = layers.flatMap((layer) =>
    "heights" in layer ? layer.heights : "y" in layer ? layer.y.concat(layer.low ?? []) : [],
  );
  return values.reduce((least, v) => (v > 0 ? Math.min(least, v) : least), Infinity) / 2;
}

function curve({ kind, x, y, low, high }: Curve, colour: string, chart: Chart): Plot.Markish[] {
  const shown = [...x.keys()].filter((i) => fits(chart.x, x[i]) && fits(chart.y, y[i]));
  const at = { x: (i: number) => x[i], y: (i: number) => y[i] };
  const floor = floorOf(chart);
  const banded = shown.filter((i) => Number.isFinite(low?.[i]) && fits(chart.y, high?.[i]));
  const band = {
    x: at.x,
    y1: (i: number) => (fits(chart.y, low?.[i]) ? low[i] : floor),
    y2: (i: number) => high?.[i],
  };
  if (shown.length === 0) return [];
  if (kind === "line" && shown.length > 1)
    return [
      Plot.areaY(banded, { ...band, fill: colour, fillOpacity: 0.16 }),
      Plot.line(shown, { ...at, stroke: colour, strokeWidth: 1.8 }),
    ];
  const isCrowded = shown.length > 60;
  return [
    Plot.ruleX(banded, { ...band, stroke: colour }),
    Plot.dot(shown, {
      ...at,
      fill: colour,
      r: isCrowded ? 1.7 : 2.8,
      fillOpacity: isCrowded ? 0.6 : 1,
    }),
  ];
}

function histogram({ edges, heights }: Histogram, colour: string, chart: Chart): Plot.Markish[] {
  const shown = [...heights.keys()].filter(
    (i) => fits(chart.x, edges[i]) && fits(chart.x, edges[i + 1]) && fits(chart.y, heights[i]),
  );
  if (shown.length === 0) return [];
  return [
    Plot.rect(shown, {
      x1: (i: number) => edges[i],
      x2: (i: number) => edges[i + 1],
      y1: floorOf(chart),
      y2: (i: number) => heights[i],
      fill: colour,
      fillOpacity: 0.5,
    }),
  ];
}

function bars({ names, values }: Bars, colour: string, chart: Chart): Plot.Markish[] {
  const shown = [...values.keys()].filter((i) => fits(chart.x, values[i]));
  if (shown.length === 0) return [];
  const x1 = chart.x.log ? shown.reduce((least, i) => Math.min(least, values[i]), Infinity) / 2 : 0;
  const ends = { x1, x2: (i: number) => values[i], y: (i: number) => names[i] };
  return [Plot.barX(shown, { ...ends, fill: colour, fillOpacity: 0.8 })];
}

function rule({ axis, at }: Rule, colour: string, chart: Chart): Plot.Markish[] {
  const draw = axis === "x" ? Plot.ruleX : Plot.ruleY;
  return fits(chart[axis], at) ? [draw([at], { stroke: colour, strokeDasharray: "4 3" })] : [];
}

function marksOf(layer: Layer, colour: string, chart: Chart): Plot.Markish[] {
  if (layer.kind === "histogram") return histogram(layer, colour, chart);
  if (layer.kind === "bars") return bars(layer, colour, chart);
  return layer.kind === "rule" ? rule(layer, colour, chart) : curve(layer, colour, chart);
}

function scaleOf({ label, log }: ChartAxis): Plot.ScaleOptions {
  const common = { label: visible(label), labelArrow: "none", ticks: 5, grid: !log } as const;
  return { ...common, type: log ? "log" : "linear", tickFormat: tickLabel };
}

function shortened(name: string): string {
  const text = visible(name);
  return text.length > LONGEST_NAME ? `${text.slice(0, LONGEST_NAME - 1)}…` : text;
}

function draw(chart: Chart, marks: Plot.Markish[]): Markup {
  const names = [
    ...new Set(chart.layers.flatMap((layer) => ("names" in layer ? layer.names : []))),
  ];
  const plot = (marginLeft: number) =>
    Plot.plot({
      document: parseHTML("<!doctype html><html></html>").document,
      width: 480,
      height: names.length > 0 ? 70 + 22 * names.length : 270,
      marginTop: 26,
      marginBottom: 40,
      marginLeft,
      marginRight: 28,
      style: { fontSize: "11.5px" },
      x: { ...scaleOf(chart.x), labelAnchor: "center", labelOffset: 36 },
      y:
        names.length > 0
          ? { type: "band", domain: names, label: null, tickFormat: shortened }
          : { ...scaleOf(chart.y), insetTop: 4, insetBottom: 2 },
      marks,
    });
  // Only a drawing tells which ticks were chosen, and so how much room their labels need.
  const draft = plot(LEAST_MARGIN);
  const ticks = draft.querySelectorAll('[aria-label="y-axis tick label"] text');
  const widest = Array.from(ticks).reduce(
    (most, tick) => Math.max(most, tick.textContent.length),
    0,
  );
  const margin = 16 + 7 * widest;
  const svg = margin > LEAST_MARGIN ? plot(margin) : draft;
  // A user's words reach the drawing only as text nodes, which serialising escapes.
  return new Markup(svg.outerHTML);
}

/** A chart, drawn as inline SVG with its title, legend and caption. */
export function figure(chart: Chart): Markup {
  let [series, rules] = [0, 0];
  const layers = chart.layers
    .map((layer) => {
      const colour =
        layer.kind === "rule"
          ? RULE_COLOURS[rules++ % RULE_COLOURS.length]
          : COLOURS[series++ % COLOURS.length];
      return {
        colour,
        label: "label" in layer && layer.label,
        marks: marksOf(layer, colour, chart),
      };
    })
    .filter(({ marks }) => marks.length > 0);
  const legend = layers.map(
    ({ colour, label }) =>
      label && markup`<span><i style="background:${colour}"></i>${label}</span>`,
  );
  const marks = layers.flatMap((layer) => layer.marks);
  const picture =
    marks.length > 0
      ? markup`<div role="img" aria-label="${chart.title}">${draw(chart, marks)}</div>`
      : markup`<p class="quiet">There are no values to draw.</p>`;
  return markup`<figure><h3>${chart.title}</h3>${picture}<div class="legend">${legend}</div>
<figcaption>${chart.caption}</figcaption></figure>`;
}
