import { expInto, LOG_ROOT_TWO_PI, logInto, logNormalCdf, normalQuantileOfLog } from "@is/math";
import type { Distribution } from "../../contracts/density.js";
import { lift } from "../lifting/define.js";
import { keepWithin } from "../lifting/drawable.js";
import { requireFinite, requirePositive, usesSecondForm } from "../parameters.js";
import { scratch } from "../scratch.js";

type Moments = { mean: number; sd: number };
type LogMoments = { meanLog: number; sdLog: number };

function logMoments({ mean, sd }: Moments): LogMoments {
  requirePositive({ mean, sd });
  const variance = Math.log1p((sd / mean) ** 2);
  return { meanLog: Math.log(mean) - variance / 2, sdLog: Math.sqrt(variance) };
}

/** From the mean and standard deviation of the variable itself, or of its logarithm. */
export function lognormal(options: Moments | LogMoments): Distribution {
  const { meanLog, sdLog } = usesSecondForm(options, ["mean", "sd"], ["meanLog", "sdLog"])
    ? (options as LogMoments)
    : logMoments(options as Moments);
  requireFinite({ meanLog });
  requirePositive({ sdLog });
  const logPeak = -LOG_ROOT_TWO_PI - Math.log(sdLog);
  const score = (x: number): number => (Math.log(x) - meanLog) / sdLog;
  const lifted = lift({
    family: "lognormal",
    parameters: { meanLog, sdLog },
    support: [0, Infinity],
    logPdf: (x) => (x === 0 ? -Infinity : logPeak - 0.5 * score(x) ** 2 - Math.log(x)),
    logTail: (x, upper) => logNormalCdf(upper ? -score(x) : score(x)),
    invertLogTail: (logP, upper) =>
      Math.exp(meanLog + (upper ? -sdLog : sdLog) * normalQuantileOfLog(logP)),
  });
  return {
    ...lifted,
    draw(rng, [out]) {
      rng.fillNormal(out, meanLog, sdLog);
      expInto(out, out);
      keepWithin(lifted.drawable(), out);
    },
    addLogDensity([values], sum) {
      const [logs] = scratch(values.length);
      logInto(values, logs);
      const precision = 1 / sdLog;
      for (let i = 0; i < values.length; i++) {
        const z = (logs[i] - meanLog) * precision;
        sum[i] += values[i] <= 0 ? -Infinity : logPeak - 0.5 * z * z - logs[i];
      }
    },
    fromNormal(normals, out) {
      for (let i = 0; i < normals.length; i++) out[i] = meanLog + sdLog * normals[i];
      expInto(out, out);
      keepWithin(lifted.drawable(), out);
    },
  };
}
