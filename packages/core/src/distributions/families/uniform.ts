import type { Distribution } from "../../contracts/density.js";
import { lift } from "../lifting/define.js";
import { requireInterval } from "../parameters.js";

export function uniform({ min, max }: { min: number; max: number }): Distribution {
  requireInterval(min, max);
  const width = max - min;
  const logHeight = 0 - Math.log(width);
  return {
    ...lift({
      family: "uniform",
      parameters: { min, max },
      support: [min, max],
      logPdf: () => logHeight,
      cdf: (x) => (x - min) / width,
      survival: (x) => (max - x) / width,
      quantile: (p) => min + p * width,
      upperQuantile: (q) => max - q * width,
    }),
    draw(rng, [out]) {
      rng.fillUniform(out);
      for (let i = 0; i < out.length; i++) {
        const x = min + width * out[i];
        out[i] = x > max ? max : x;
      }
    },
    addLogDensity([values], sum) {
      for (let i = 0; i < values.length; i++) {
        const x = values[i];
        if (x >= min && x <= max) sum[i] += logHeight;
        else sum[i] += Number.isNaN(x) ? x : -Infinity;
      }
    },
  };
}
