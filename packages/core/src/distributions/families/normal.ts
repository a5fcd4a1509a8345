import {
  LOG_ROOT_TWO_PI,
  logNormalCdf,
  normalCdf,
  normalQuantile,
  normalQuantileOfLog,
} from "@is/math";
import type { Distribution } from "../../contracts/density.js";
import { lift } from "../lifting/define.js";
import { requireFinite, requirePositive } from "../parameters.js";
import { truncate } from "../truncate.js";

export function normal({ mean, sd }: { mean: number; sd: number }): Distribution {
  requireFinite({ mean });
  requirePositive({ sd });
  const logPeak = -LOG_ROOT_TWO_PI - Math.log(sd);
  const precision = 1 / sd;
  return {
    ...lift({
      family: "normal",
      parameters: { mean, sd },
      support: [-Infinity, Infinity],
      logPdf: (x) => logPeak - 0.5 * ((x - mean) / sd) ** 2,
      logTail: (x, upper) => logNormalCdf((upper ? mean - x : x - mean) / sd),
      invertLogTail: (logP, upper) => mean + (upper ? -sd : sd) * normalQuantileOfLog(logP),
      cdf: (x) => normalCdf((x - mean) / sd),
      survival: (x) => normalCdf((mean - x) / sd),
      quantile: (p) => mean + sd * normalQuantile(p),
      upperQuantile: (q) => mean - sd * normalQuantile(q),
    }),
    draw: (rng, [out]) => rng.fillNormal(out, mean, sd),
    addLogDensity: ([values], sum) => addParabola(values, sum, mean, precision, logPeak),
    fromNormal(normals, out) {
      for (let i = 0; i < normals.length; i++) out[i] = mean + sd * normals[i];
    },
  };
}

function addParabola(
  values: Float64Array,
  sum: Float64Array,
  mean: number,
  precision: number,
  logPeak: number,
): void {
  for (let i = 0; i < values.length; i++) {
    const z = (values[i] - mean) * precision;
    sum[i] += logPeak - 0.5 * z * z;
  }
}

/** The absolute value of a normal with mean 0 and standard deviation `sd`. */
export function halfNormal({ sd }: { sd: number }): Distribution {
  const half = truncate(normal({ mean: 0, sd }), { lower: 0 });
  return { ...half, family: "half-normal", parameters: { sd } };
}
