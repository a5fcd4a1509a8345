import { derive, estimateOutput, logNormalCdf, weightDiagnostics } from "@is/core";
import type { Estimate, Summary, Tally } from "@is/core";
import { judgeUndefined } from "@is/variables";
import { reliabilityIndex } from "./beta.js";
import { structureCharts } from "./charts.js";
import { importanceAt, inUnits } from "./design-points.js";
import { buildStructure } from "./input.js";
import { proportions, type StructurePlan } from "./sampling.js";
import { sensitivitiesOf } from "./sensitivity.js";

const MAX_SHOWN = 8;

/** The inputs of greatest importance, as text. */
function listed(importance: readonly number[], describe: (column: number) => string): string {
  const order = [...importance.keys()].toSorted((a, b) => importance[b] - importance[a]);
  const more = order.length > MAX_SHOWN ? `, and ${order.length - MAX_SHOWN} more` : "";
  return order.slice(0, MAX_SHOWN).map(describe).join(", ") + more;
}

type ByInput = Record<string, number>;

export type StructureDetails = {
  pilotEvaluations: number;
  designPoints: { mode: string; distance: number; values: ByInput; importance: ByInput }[];
  importance: ByInput | null;
};

export function summarise(
  { input, proposal, findings }: StructurePlan,
  tally: Tally,
): Summary & { details: StructureDetails } {
  const structure = buildStructure(input);
  const { variables, modes } = structure;
  const { labels } = variables;
  const byMode = modes.map(({ name, model }, k) => {
    const { secondOpinion, warnings: doubts, sighting } = findings[k];
    const estimate = estimateOutput(tally, `probability@${name}`, { secondOpinion, doubts });
    return judgeUndefined(estimate, { model, output: 0, tally, sighting });
  });
  // A mode that was never seen to fail passes on only its pilot's doubts.
  const sources = byMode.map((mode, k) =>
    mode.log10 === null
      ? estimateOutput(tally, "probability", { doubts: findings[k].warnings })
      : mode,
  );
  const probability = derive(estimateOutput(tally, "probability"), sources, "output");
  const { scores, omitted } = sensitivitiesOf(input, variables);
  const slopes = scores.map(({ name }): [string, Estimate] => {
    const key = `d(probability)/d(${name})`;
    const slope = derive(estimateOutput(tally, key), [probability], "output");
    return [key, { ...slope, incidental: true }];
  });

  const points = modes.flatMap(({ name }, k) => {
    const { designPoints } = findings[k];
    const shares = proportions(designPoints.map((point) => logNormalCdf(-Math.hypot(...point))));
    return designPoints.map((point, n) => ({
      mode: name,
      distance: Math.hypot(...point),
      values: inUnits(variables, point),
      importance: importanceAt(variables, point),
      logMass: (byMode[k].log10 ?? -Infinity) * Math.LN10 + Math.log(shares[n]),
    }));
  });
  const shares = proportions(points.map(({ logMass }) => logMass));
  const overall = labels.map((_, j) =>
    points.reduce((sum, { importance }, n) => sum + shares[n] * importance[j], 0),
  );
  const labelled = (values: readonly number[]): ByInput =>
    Object.fromEntries(labels.map((label, j) => [label, values[j]]));

  const notes = points.map(
    ({ mode, distance, values, importance }) =>
      `Design point of ${mode}, at distance ${distance.toFixed(2)}: ${listed(importance, (j) => `${labels[j]} = ${Number(values[j].toPrecision(4))}`)}.`,
  );
  if (points.length > 0)
    notes.push(
      `Importance, to first order: ${listed(overall, (j) => `${labels[j]} ${(100 * overall[j]).toFixed(0)}%`)}.`,
    );
  const without = modes.filter((_, k) => findings[k].designPoints.length === 0);
  if (without.length > 0)
    notes.push(`No design point was found for ${without.map(({ name }) => name).join(", ")}.`);
  if (omitted.length > 0) notes.push(`No sensitivity is given for ${omitted.join(", ")}.`);

  return {
    method: "a mixture of proposals learnt for each failure mode",
    estimates: Object.fromEntries([
      ["probability", probability],
      ...modes.map(({ name }, k): [string, Estimate] => [`probability@${name}`, byMode[k]]),
      ["beta", reliabilityIndex(probability)],
      ...slopes,
    ]),
    diagnostics: weightDiagnostics(tally),
    notes,
    charts: () => structureCharts(structure, proposal, byMode),
    details: {
      pilotEvaluations: findings.reduce((sum, { evaluations }) => sum + evaluations, 0),
      designPoints: points.map(({ mode, distance, values, importance }) => ({
        mode,
        distance,
        values: labelled(values),
        importance: labelled(importance),
      })),
      importance: points.length > 0 ? labelled(overall) : null,
    },
  };
}
