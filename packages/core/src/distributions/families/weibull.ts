import type { Distribution } from "../../contracts/density.js";
import { expInto, logInto } from "@is/math";
import { lift } from "../lifting/define.js";
import { keepWithin } from "../lifting/drawable.js";
import { requirePositive } from "../parameters.js";
import { scratch } from "../scratch.js";
import { logHazardOfTail, logPdfAtZero, logTailOfHazard } from "./hazard.js";

/** P(X > x) = exp(−(x/scale)ˢʰᵃᵖᵉ). */
export function weibull({ shape, scale }: { shape: number; scale: number }): Distribution {
  requirePositive({ shape, scale });
  const logScale = Math.log(scale);
  const logFactor = Math.log(shape) - logScale;
  const logHazard = (x: number): number => shape * (Math.log(x) - logScale);
  const lifted = lift({
    family: "weibull",
    parameters: { shape, scale },
    support: [0, Infinity],
    logPdf(x) {
      if (x === 0) return logPdfAtZero(shape, scale);
      const logRatio = Math.log(x) - logScale;
      return logFactor + (shape - 1) * logRatio - Math.exp(shape * logRatio);
    },
    logTail: (x, upper) => logTailOfHazard(logHazard(x), !upper),
    invertLogTail: (logP, upper) => Math.exp(logScale + logHazardOfTail(logP, !upper) / shape),
  });
  return {
    ...lifted,
    draw(rng, [out]) {
      rng.fillExponential(out);
      logInto(out, out);
      const power = 1 / shape;
      for (let i = 0; i < out.length; i++) out[i] *= power;
      expInto(out, out, -logScale);
      keepWithin(lifted.drawable(), out);
    },
    addLogDensity([values], sum) {
      const [logs, hazards] = scratch(values.length);
      logInto(values, logs);
      for (let i = 0; i < values.length; i++) hazards[i] = shape * (logs[i] - logScale);
      expInto(hazards, hazards);
      for (let i = 0; i < values.length; i++) {
        const x = values[i];
        if (x > 0 && x < Infinity)
          sum[i] += logFactor + (shape - 1) * (logs[i] - logScale) - hazards[i];
        else sum[i] += lifted.logPdf(x);
      }
    },
  };
}
