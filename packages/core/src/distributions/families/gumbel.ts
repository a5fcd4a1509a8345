import type { Distribution } from "../../contracts/density.js";
import { expInto, logInto } from "@is/math";
import { lift } from "../lifting/define.js";
import { requireFinite, requirePositive, usesSecondForm } from "../parameters.js";
import { scratch } from "../scratch.js";
import { logHazardOfTail, logTailOfHazard } from "./hazard.js";

type Moments = { mean: number; sd: number };
type Placement = { location: number; scale: number };

const EULER_GAMMA = 0.5772156649015329;

function placement({ mean, sd }: Moments): Placement {
  requireFinite({ mean });
  requirePositive({ sd });
  const scale = (sd * Math.sqrt(6)) / Math.PI;
  return { location: mean - EULER_GAMMA * scale, scale };
}

/** The law of maxima: P(X ≤ x) = exp(−exp(−(x − location)/scale)). */
export function gumbel(options: Moments | Placement): Distribution {
  const { location, scale } = usesSecondForm(options, ["mean", "sd"], ["location", "scale"])
    ? (options as Placement)
    : placement(options as Moments);
  requireFinite({ location });
  requirePositive({ scale });
  const logScale = Math.log(scale);
  return {
    ...lift({
      family: "gumbel",
      parameters: { location, scale },
      support: [-Infinity, Infinity],
      logPdf(x) {
        const logHazard = (location - x) / scale;
        return logHazard === Infinity ? -Infinity : logHazard - Math.exp(logHazard) - logScale;
      },
      logTail: (x, upper) => logTailOfHazard((location - x) / scale, upper),
      invertLogTail: (logP, upper) => location - scale * logHazardOfTail(logP, upper),
    }),
    draw(rng, [out]) {
      rng.fillExponential(out);
      logInto(out, out);
      for (let i = 0; i < out.length; i++) out[i] = location - scale * out[i];
    },
    addLogDensity([values], sum) {
      const [logHazards, hazards] = scratch(values.length);
      const rate = 1 / scale;
      for (let i = 0; i < values.length; i++) logHazards[i] = (location - values[i]) * rate;
      expInto(logHazards, hazards);
      for (let i = 0; i < values.length; i++) {
        sum[i] += hazards[i] === Infinity ? -Infinity : logHazards[i] - hazards[i] - logScale;
      }
    },
  };
}
