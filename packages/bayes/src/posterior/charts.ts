import { drawsOf, type Chart, type Rule, type Summary, type Tally } from "@is/core";
import { weightedHistogram } from "@is/core/summaries";

const MOST_MARGINALS = 12;

/** The marginals of the first quantities, each with its credible interval if it has one. */
export function posteriorCharts(
  tally: Tally,
  names: readonly string[],
  estimates: Summary["estimates"],
): Chart[] {
  return names.slice(0, MOST_MARGINALS).flatMap((name, output): Chart[] => {
    const ends = ["lower", "upper"].flatMap((label): Rule[] => {
      const at = estimates[`${label}@${name}`]?.value ?? null;
      return at === null ? [] : [{ kind: "rule", label, axis: "x", at }];
    });
    const include = ends.map(({ at }) => at);
    const histogram = weightedHistogram(drawsOf(tally, output), { include });
    if (!histogram) return [];
    return [
      {
        title: `Posterior of ${name}`,
        ...(ends.length > 0 && { caption: "The lines mark the credible interval." }),
        x: { label: name },
        y: { label: "density" },
        layers: [histogram, ...ends],
      },
    ];
  });
}
