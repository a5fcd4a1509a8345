import type { Distribution } from "../../contracts/density.js";
import { logComplement } from "@is/math";
import { lift } from "../lifting/define.js";
import { requirePositive } from "../parameters.js";

export function exponential({ rate }: { rate: number }): Distribution {
  requirePositive({ rate });
  const logRate = Math.log(rate);
  return {
    ...lift({
      family: "exponential",
      parameters: { rate },
      support: [0, Infinity],
      logPdf: (x) => logRate - rate * x,
      logTail: (x, upper) => (upper ? -rate * x : logComplement(-rate * x)),
      invertLogTail: (logP, upper) => -(upper ? logP : logComplement(logP)) / rate,
    }),
    draw: (rng, [out]) => rng.fillExponential(out, 1 / rate),
    addLogDensity([values], sum) {
      for (let i = 0; i < values.length; i++) {
        sum[i] += values[i] < 0 ? -Infinity : logRate - rate * values[i];
      }
    },
  };
}
