import { cauchy, gamma, InputError, logistic, normal, type Distribution } from "@is/core";

export const internalFamilies = [
  "normal",
  "logistic",
  "cauchy",
  "gamma",
  "reverse-gamma",
  "tilted-uniform",
  "moy1",
  "moy2",
] as const;

/** The distribution of the internal variable Q (Hesterberg 6.4.1). */
export interface InternalBase {
  readonly family: (typeof internalFamilies)[number];
  /** The gammas' shape, by default 1; or s in the tilted uniform's density exp(s·q), by default 0. */
  readonly shape?: number;
}

type Law = Pick<Distribution, "cdf" | "survival" | "quantile" | "upperQuantile">;

export interface Family {
  /** Q's distribution under the parameter α. At 0 it is the base. */
  readonly law: (alpha: number) => Law;
  /** The log of Q's density under α over its density under 0. */
  readonly logRatio: (alpha: number) => (q: number) => number;
  /** True for exponential tilting, where `logRatio` is linear in q. */
  readonly tilts: boolean;
  /** The open interval of α. */
  readonly range: readonly [number, number];
  /** The root of the Fisher information about α at 0, which under tilting is σ(Q). */
  readonly sd: number;
}

const MAX_SHIFT = 30;
const MAX_TILT = 300;

function translation(base: Distribution, sd: number): Family {
  return {
    law: (alpha) => ({
      cdf: (q) => base.cdf(q - alpha),
      survival: (q) => base.survival(q - alpha),
      quantile: (p) => base.quantile(p) + alpha,
      upperQuantile: (p) => base.upperQuantile(p) + alpha,
    }),
    // Only the Cauchy's quantile overflows, and its ratio tends to 1.
    logRatio: (alpha) => (q) => (Math.abs(q) > 1e150 ? 0 : base.logPdf(q - alpha) - base.logPdf(q)),
    tilts: false,
    range: [-MAX_SHIFT, MAX_SHIFT],
    sd,
  };
}

function gammaFamily(shape: number): Family {
  if (!(shape >= 0.1 && shape <= 1e4))
    throw new InputError(`The shape is ${shape}. Give one from 0.1 to 10,000.`, ["shape"]);
  return {
    law: (alpha) => gamma({ shape, rate: 1 - alpha }),
    logRatio(alpha) {
      const constant = shape * Math.log1p(-alpha);
      return (q) => alpha * q + constant;
    },
    tilts: true,
    range: [-1e6, 1],
    sd: Math.sqrt(shape),
  };
}

/** The family of −Q. */
function reversed(family: Family): Family {
  return {
    ...family,
    law(alpha) {
      const law = family.law(-alpha);
      return {
        cdf: (q) => law.survival(-q),
        survival: (q) => law.cdf(-q),
        quantile: (p) => -law.upperQuantile(p),
        upperQuantile: (p) => -law.quantile(p),
      };
    },
    logRatio(alpha) {
      const ratio = family.logRatio(-alpha);
      return (q) => ratio(-q);
    },
    range: [-family.range[1], -family.range[0]],
  };
}

/** Below this slope, exp(s·q) is 1 to within rounding. */
const FLAT = 1e-17;
const slopeCdf = (s: number, q: number): number =>
  Math.abs(s) < FLAT ? q : Math.expm1(s * q) / Math.expm1(s);
const slopeQuantile = (s: number, p: number): number =>
  Math.abs(s) < FLAT ? p : Math.min(1, Math.log1p(p * Math.expm1(s)) / s);
const slopeLogMass = (s: number): number => (Math.abs(s) < FLAT ? 0 : Math.log(Math.expm1(s) / s));

function tiltedUniform(slope: number): Family {
  if (!(Math.abs(slope) <= MAX_TILT))
    throw new InputError(`The shape is ${slope}. Give one within ±${MAX_TILT}.`, ["shape"]);
  const variance =
    Math.abs(slope) < 0.01
      ? 1 / 12 - slope ** 2 / 240
      : slope ** -2 - (2 * Math.sinh(slope / 2)) ** -2;
  return {
    law(alpha) {
      const s = slope + alpha;
      return {
        cdf: (q) => slopeCdf(s, q),
        survival: (q) => slopeCdf(-s, 1 - q),
        quantile: (p) => slopeQuantile(s, p),
        upperQuantile: (p) => 1 - slopeQuantile(-s, p),
      };
    },
    logRatio(alpha) {
      const constant = slopeLogMass(slope) - slopeLogMass(slope + alpha);
      return (q) => alpha * q + constant;
    },
    tilts: true,
    range: [-MAX_TILT, MAX_TILT],
    sd: Math.sqrt(variance),
  };
}

export function familyOf({ family, shape }: InternalBase): Family {
  if (family === "gamma") return gammaFamily(shape ?? 1);
  if (family === "reverse-gamma") return reversed(gammaFamily(shape ?? 1));
  if (family === "tilted-uniform") return tiltedUniform(shape ?? 0);
  if (!internalFamilies.includes(family))
    throw new InputError(
      `There is no family "${family}". Use one of ${internalFamilies.join(", ")}.`,
      ["family"],
    );
  if (shape !== undefined)
    throw new InputError(`The family ${family} has no shape. Leave it out.`, ["shape"]);
  if (family === "moy1") return tiltedUniform(0);
  if (family === "moy2") return reversed(gammaFamily(1));
  if (family === "cauchy") return translation(cauchy({ location: 0, scale: 1 }), Math.SQRT1_2);
  if (family === "logistic")
    return translation(logistic({ location: 0, scale: 1 }), 1 / Math.sqrt(3));
  return {
    ...translation(normal({ mean: 0, sd: 1 }), 1),
    logRatio: (alpha) => (q) => alpha * (q - alpha / 2),
    tilts: true,
  };
}
