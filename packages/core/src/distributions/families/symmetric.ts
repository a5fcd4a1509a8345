import { LOG_HALF, logComplement, standardStudent } from "@is/math";
import type { Distribution } from "../../contracts/density.js";
import { defineDistribution } from "../lifting/define.js";
import { requireFinite, requirePositive } from "../parameters.js";

type Placement = { location: number; scale: number };

/** A law that is symmetric about 0, given for t ≥ 0. */
interface Half {
  logPdf(t: number): number;
  logBeyond(t: number): number;
  critical(logP: number): number;
}

function symmetric(
  family: string,
  parameters: Placement & { df?: number },
  half: Half,
): Distribution {
  const { location, scale } = parameters;
  requireFinite({ location });
  requirePositive({ scale });
  const logScale = Math.log(scale);
  return defineDistribution({
    family,
    parameters,
    support: [-Infinity, Infinity],
    logPdf: (x) => half.logPdf(Math.abs(x - location) / scale) - logScale,
    logTail(x, upper) {
      const beyond = half.logBeyond(Math.abs(x - location) / scale);
      return x > location === upper ? beyond : logComplement(beyond);
    },
    invertLogTail: (logP, upper) =>
      logP >= LOG_HALF ? location : location + (upper ? scale : -scale) * half.critical(logP),
  });
}

export function studentT({
  df,
  location = 0,
  scale = 1,
}: { df: number } & Partial<Placement>): Distribution {
  requirePositive({ df });
  const standard = standardStudent(df);
  const half = { ...standard, logBeyond: (t: number) => standard.logTail(t, true) };
  return symmetric("student-t", { df, location, scale }, half);
}

export function cauchy({ location, scale }: Placement): Distribution {
  const logPi = Math.log(Math.PI);
  const half: Half = {
    logPdf: (t) => -logPi - (t > 1e20 ? 2 * Math.log(t) : Math.log1p(t * t)),
    logBeyond: (t) => Math.log(Math.atan2(1, t) / Math.PI),
    critical: (logP) => 1 / Math.tan(Math.PI * Math.exp(logP)),
  };
  return symmetric("cauchy", { location, scale }, half);
}

export function logistic({ location, scale }: Placement): Distribution {
  const half: Half = {
    logPdf: (t) => -t - 2 * Math.log1p(Math.exp(-t)),
    logBeyond: (t) => -t - Math.log1p(Math.exp(-t)),
    critical: (logP) => logComplement(logP) - logP,
  };
  return symmetric("logistic", { location, scale }, half);
}
