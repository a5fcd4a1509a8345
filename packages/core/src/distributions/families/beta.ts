import {
  betaKernel,
  betaStart,
  betaTail,
  invertTail,
  logComplement,
  type Invertible,
} from "@is/math";
import type { Distribution } from "../../contracts/density.js";
import { defineDistribution } from "../lifting/define.js";
import { requirePositive } from "../parameters.js";
import { logPdfAtZero } from "./hazard.js";

/** Beta(a, b) as seen from 0, where doubles are dense. */
function fromZero(
  a: number,
  b: number,
): Invertible & { invert(logP: number, upper: boolean): number } {
  const kernel = betaKernel(a, b);
  const tail = betaTail(a, b);
  const side: Invertible = {
    support: [0, 1],
    logPdf(x) {
      if (x === 0) return logPdfAtZero(a, 1 / b);
      if (x === 1) return logPdfAtZero(b, 1 / a);
      return kernel(x, 1 - x) - Math.log(x * (1 - x));
    },
    logTail: (x, upper) => tail(x, 1 - x, upper),
  };
  return {
    ...side,
    invert: (logP, upper) =>
      invertTail(side, logP, upper, betaStart(a, b, upper ? logComplement(logP) : logP)),
  };
}

export function beta({ alpha, beta }: { alpha: number; beta: number }): Distribution {
  requirePositive({ alpha, beta });
  const left = fromZero(alpha, beta);
  const right = fromZero(beta, alpha);
  const [logBelowHalf, logAboveHalf] = [left.logTail(0.5, false), left.logTail(0.5, true)];
  return defineDistribution({
    family: "beta",
    parameters: { alpha, beta },
    ...left,
    invertLogTail(logP, upper) {
      const isLeft = upper ? logP >= logAboveHalf : logP <= logBelowHalf;
      return isLeft ? left.invert(logP, upper) : 1 - right.invert(logP, !upper);
    },
  });
}
