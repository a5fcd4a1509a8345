import { drawsOf, type Chart, type Rule, type Summary, type Tally } from "@is/core";
import { weightedHistogram } from "@is/core/summaries";
import { UNDEFINED, VALUE } from "./sampler.js";

const MARKS = [
  ["lower", "lower end"],
  ["statistic", "statistic"],
  ["upper", "upper end"],
] as const;

/** The bootstrap distribution, from a tally of `intervalSampler`, with the statistic and the interval. */
export function intervalCharts(
  name: string,
  tally: Tally,
  estimates: Summary["estimates"],
): Chart[] {
  const marks = MARKS.flatMap(([key, label]): Rule[] => {
    const at = estimates[key].value;
    return at === null ? [] : [{ kind: "rule", label, axis: "x", at }];
  });
  const draws = drawsOf(tally, VALUE);
  const isUndefined = drawsOf(tally, UNDEFINED).values;
  const values = draws.values.map((value, i) => (isUndefined[i] === 1 ? NaN : value));
  const histogram = weightedHistogram({ ...draws, values }, { include: marks.map(({ at }) => at) });
  if (!histogram) return [];
  return [
    {
      title: "Bootstrap distribution",
      caption:
        "The statistic over resamples, weighted back to the ordinary bootstrap, " +
        "with its value on the data and the ends of the confidence interval.",
      x: { label: name },
      y: { label: "density" },
      layers: [histogram, ...marks],
    },
  ];
}
