import type { Distribution } from "../contracts/density.js";
import { LOG_ROOT_TWO_PI } from "../special/logs.js";
import { normalQuantile } from "../special/normal-quantile.js";
import { normalCdf } from "../special/normal.js";
import { requireFinite, requirePositive } from "./parameters.js";

export function normal({ mean, sd }: { mean: number; sd: number }): Distribution {
  requireFinite({ mean });
  requirePositive({ sd });
  const logPeak = -LOG_ROOT_TWO_PI - Math.log(sd);
  return {
    family: "normal",
    parameters: { mean, sd },
    support: [-Infinity, Infinity],
    dimension: 1,
    normalized: true,
    discrete: false,
    logPdf: (x) => logPeak - 0.5 * ((x - mean) / sd) ** 2,
    cdf: (x) => normalCdf((x - mean) / sd),
    survival: (x) => normalCdf((mean - x) / sd),
    quantile: (p) => mean + sd * normalQuantile(p),
    upperQuantile: (q) => mean - sd * normalQuantile(q),
    draw: (rng, [out]) => rng.fillNormal(out, mean, sd),
    addLogDensity([values], sum) {
      for (let i = 0; i < values.length; i++) {
        const z = (values[i] - mean) / sd;
        sum[i] += logPeak - 0.5 * z * z;
      }
    },
    fromNormal(normals, out) {
      for (let i = 0; i < normals.length; i++) out[i] = mean + sd * normals[i];
    },
  };
}
