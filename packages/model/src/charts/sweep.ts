import type { Chart, Summary } from "@is/core";
import { curveOfEstimates } from "@is/core/summaries";
import type { Run } from "../extensions/extension.js";
import { valuesOf, type ScenarioInput } from "../targets/list.js";

const MOST_CURVES = 12;
/** Positive values that span more than this factor get a logarithmic axis. */
const WIDE = 100;

/** Each output against each swept parameter. */
export function sweepCharts(
  { input, model }: Run<ScenarioInput>,
  estimates: Summary["estimates"],
): Chart[] {
  const charts = Object.entries(input.sweep ?? {}).flatMap(([parameter, given]) =>
    model.evaluator.outputs.flatMap(({ name }): Chart[] => {
      const values = valuesOf(given);
      const found = values.map((value) => estimates[`${name}@${parameter}=${value}`]);
      const curve = curveOfEstimates(values, found);
      if (curve.x.length === 0) return [];
      const least = Math.min(...curve.y);
      const doubted = found.map((each) =>
        each.verdict === "ok" ? { ...each, value: null } : each,
      );
      const marks = curveOfEstimates(values, doubted);
      return [
        {
          title: `${name} against ${parameter}`,
          caption: "With 95% intervals. All points reweight the same draws, so they err together.",
          x: { label: parameter },
          y: { label: name, log: least > 0 && Math.max(...curve.y) > WIDE * least },
          layers: [
            { ...curve, label: "estimate" },
            ...(marks.x.length > 0
              ? [{ kind: "points" as const, label: "verdict not ok", x: marks.x, y: marks.y }]
              : []),
          ],
        },
      ];
    }),
  );
  return charts.slice(0, MOST_CURVES);
}
