import type { Chart, Curve, Distribution, Sampler } from "@is/core";
import { weightedHistogram } from "@is/core/summaries";
import type { Model } from "../model.js";
import { byDistance, freshDraws, type FreshDraws } from "./draws.js";

/** A third input is shown if it moves by this share of the first one's move. */
const NOTABLE = 0.25;
/** The target is shown between this quantile and its mirror. */
const TARGET_TAIL = 0.005;
const MOST_DOTS = 1000;
/** With fewer draws inside the event, the proposal says more of which inputs matter. */
const FEWEST_INSIDE = 10;

function againstTarget(label: string, target: Distribution, values: Float64Array): Chart[] {
  const include = [target.quantile(TARGET_TAIL), target.upperQuantile(TARGET_TAIL)];
  const drawn = weightedHistogram({ values }, { include });
  if (!drawn) return [];
  const { edges } = drawn;
  const heights = edges
    .slice(1)
    .map((end, k) => (target.cdf(end) - target.cdf(edges[k])) / (end - edges[k]));
  return [
    {
      title: `Proposal and target: ${label}`,
      caption: "The proposal draws more often where the answer is decided. The weights undo that.",
      x: { label },
      y: { label: "density" },
      layers: [
        { kind: "histogram", label: "target", edges, heights },
        { ...drawn, label: "proposal" },
      ],
    },
  ];
}

function failureRegion({ variables }: Model, { points, outcomes }: FreshDraws): Chart {
  const inside = points.map((column) => column.filter((_, i) => outcomes[i] === 1));
  const telling = inside[0].length >= FEWEST_INSIDE ? inside : points;
  const [across, up] = byDistance(variables.marginals, telling).map(({ column }) => column);
  const step = Math.ceil(outcomes.length / MOST_DOTS);
  function dots(label: string, outcome: number): Curve {
    const rows = [...outcomes.keys()].filter(
      (i) =>
        i % step === 0 &&
        outcomes[i] === outcome &&
        Number.isFinite(points[across][i] + points[up][i]),
    );
    const [x, y] = [across, up].map((column) => rows.map((i) => points[column][i]));
    return { kind: "points", label, x, y };
  }
  const overlap = points.length > 2 ? " The other inputs vary too, so the two may overlap." : "";
  return {
    title: "Failure region",
    caption: `Fresh draws from the proposal, on the two inputs that matter most.${overlap}`,
    x: { label: variables.labels[across] },
    y: { label: variables.labels[up] },
    layers: [dots("outside the event", 0), dots("inside the event", 1)],
  };
}

/**
 * The proposal against the target, for the inputs that it moves most, and an event's failure
 * region. The region is left out if there is one input, or if it would run the user's own code.
 */
export function proposalCharts(model: Model, samplerFor: (model: Model) => Sampler): Chart[] {
  const { labels, marginals } = model.variables;
  const { event, codeCost } = model.evaluator;
  const draws = freshDraws(model, samplerFor);
  const ranked = byDistance(marginals, draws.points);
  const moved = ranked
    .slice(0, 3)
    .filter(({ distance }, rank) => rank < 2 || distance > NOTABLE * ranked[0].distance);
  return [
    ...moved.flatMap(({ column: j }) => againstTarget(labels[j], marginals[j], draws.points[j])),
    ...(event && !codeCost && labels.length > 1 ? [failureRegion(model, draws)] : []),
  ];
}
