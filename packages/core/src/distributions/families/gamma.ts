import { gammaKernel, gammaStart, gammaTail, logComplement, logGamma, logInto } from "@is/math";
import type { Distribution } from "../../contracts/density.js";
import { lift } from "../lifting/define.js";
import { keepWithin } from "../lifting/drawable.js";
import { requirePositive, usesSecondForm } from "../parameters.js";
import { scratch } from "../scratch.js";
import { fillGamma } from "./gamma-draws.js";
import { logPdfAtZero } from "./hazard.js";

/** Above this shape the terms of the plain log density cancel, and the saddle-point form is used. */
const PLAIN_UP_TO = 1e4;
/** Below this x/scale, e⁻ˣ is 1 and the ratio itself may have underflowed. */
const TINY = 1e-290;

function scaleOf(options: { rate?: number; scale?: number }): number {
  const { rate, scale } = options;
  const byScale = usesSecondForm(options, ["rate"], ["scale"]);
  requirePositive(byScale ? { scale } : { rate });
  return scale ?? 1 / Number(rate);
}

export function gamma(
  options: { shape: number; rate: number } | { shape: number; scale: number },
): Distribution {
  const { shape } = options;
  requirePositive({ shape });
  const scale = scaleOf(options);
  const kernel = gammaKernel(shape);
  const tail = gammaTail(shape);
  const logFactor = -logGamma(shape) - shape * Math.log(scale);
  const lifted = lift({
    family: "gamma",
    parameters: { shape, scale },
    support: [0, Infinity],
    logPdf(x) {
      if (x === 0) return logPdfAtZero(shape, scale);
      if (x / scale < TINY) return logFactor + (shape - 1) * Math.log(x);
      return x / scale === Infinity ? -Infinity : kernel(x / scale) - Math.log(x);
    },
    logTail(x, upper) {
      if (x / scale >= TINY) return tail(x / scale, upper);
      const below = tail(TINY, false) + shape * (Math.log(x) - Math.log(scale) - Math.log(TINY));
      return upper ? logComplement(below) : below;
    },
    guess: (logP, upper) => scale * gammaStart(shape, logP, upper),
  });
  return {
    ...lifted,
    draw(rng, [out]) {
      fillGamma(rng, out, shape, scale);
      keepWithin(lifted.drawable(), out);
    },
    addLogDensity(points, sum) {
      if (shape > PLAIN_UP_TO) return lifted.addLogDensity(points, sum);
      const [values] = points;
      const [logs] = scratch(values.length);
      logInto(values, logs);
      const rate = 1 / scale;
      for (let i = 0; i < values.length; i++) {
        const x = values[i];
        if (x > 0 && x < Infinity) sum[i] += logFactor + (shape - 1) * logs[i] - rate * x;
        else sum[i] += lifted.logPdf(x);
      }
    },
  };
}

export function chiSquare({ df }: { df: number }): Distribution {
  requirePositive({ df });
  return { ...gamma({ shape: df / 2, scale: 2 }), family: "chi-square", parameters: { df } };
}
