import type { Distribution } from "../../contracts/density.js";
import { logComplement } from "@is/math";
import { defineDistribution } from "../lifting/define.js";
import { requireFinite, requirePositive } from "../parameters.js";

/** P(X > x) = (1 + shape·(x − location)/scale)^(−1/shape). A negative shape bounds it above. */
export function generalizedPareto({
  shape,
  scale,
  location = 0,
}: {
  shape: number;
  scale: number;
  location?: number;
}): Distribution {
  requireFinite({ shape, location });
  requirePositive({ scale });
  const logScale = Math.log(scale);
  // Near an upper end, distances are measured from that end, which keeps their digits.
  const reach = shape < 0 ? -scale / shape : Infinity;
  const end = location + reach;

  function hazard(x: number): number {
    const t = (x - location) / scale;
    if (shape === 0 || Math.abs(shape * t) < 1e-17) return t;
    if (shape * t === Infinity)
      return (Math.log(shape) + Math.log(x - location) - logScale) / shape;
    return (shape * t < -0.5 ? Math.log((end - x) / reach) : Math.log1p(shape * t)) / shape;
  }

  return defineDistribution({
    family: "generalized-pareto",
    parameters: { shape, scale, location },
    support: [location, end],
    logPdf: (x) => (shape === -1 ? -logScale : -logScale - (1 + shape) * hazard(x)),
    logTail: (x, upper) => (upper ? -hazard(x) : logComplement(-hazard(x))),
    invertLogTail(logP, upper) {
      const h = -(upper ? logP : logComplement(logP));
      if (shape * h < -Math.LN2) return end - reach * Math.exp(shape * h);
      return location + scale * (Math.abs(shape * h) < 1e-17 ? h : Math.expm1(shape * h) / shape);
    },
  });
}
