import { InputError, normalCdf, normalQuantile, type Proposal, type Rng } from "@is/core";
import { clamp } from "@is/math";
import { familyOf, type Family, type InternalBase } from "./families.js";

/** An internal distribution as plain data. A positive parameter favours large uniforms. */
export interface InternalSpec extends InternalBase {
  readonly parameter: number;
}

/** A distribution for a simulator's "uniform" numbers. */
export interface InternalDistribution extends Proposal {
  /** τ(u) of (6.92) and (6.93): the biased number of the same rank as u. */
  transform(u: number): number;
  /** 1 − τ(1 − t), without the cancellation. */
  upperTransform(t: number): number;
  logPdf(v: number): number;
}

/** One input, handled through its internal variable, which keeps both tails apart from 0 and 1. */
export interface Input {
  readonly base: Law;
  readonly biased: Law;
  readonly logRatio: (q: number) => number;
}

type Law = ReturnType<Family["law"]>;

export const inside = (v: number): number => clamp(v, Number.MIN_VALUE, 1 - Number.EPSILON / 2);

/** Inverts from the nearer end. */
export const valueAt = (law: Law, u: number): number =>
  u <= 0.5 ? law.quantile(u) : law.upperQuantile(1 - u);

export const valueAtScore = (law: Law, z: number): number =>
  z <= 0 ? law.quantile(normalCdf(z)) : law.upperQuantile(normalCdf(-z));

/** The standard normal value of the same rank as q. */
export function scoreOf(law: Law, q: number): number {
  const below = law.cdf(q);
  return below <= 0.5 ? normalQuantile(inside(below)) : -normalQuantile(inside(law.survival(q)));
}

export function inputOf(spec: InternalSpec): Input {
  const { law, logRatio, range } = familyOf(spec);
  const { parameter } = spec;
  if (!(parameter > range[0] && parameter < range[1]))
    throw new InputError(
      `The parameter is ${parameter}. For ${spec.family}, give one strictly between ${range[0]} and ${range[1]}.`,
      ["parameter"],
    );
  return { base: law(0), biased: law(parameter), logRatio: logRatio(parameter) };
}

/** A translation or tilting family of Hesterberg 6.4.1, as a proposal on (0, 1). */
export function internalDistribution(spec: InternalSpec): InternalDistribution {
  const { base, biased, logRatio } = inputOf(spec);
  const transform = (u: number): number => inside(base.cdf(valueAt(biased, u)));
  // A tilted uniform's own values crowd against 1, so its upper end is its mirror image's lower end.
  const mirror =
    spec.family === "moy1" || spec.family === "tilted-uniform"
      ? inputOf({ family: "tilted-uniform", shape: -(spec.shape ?? 0), parameter: -spec.parameter })
      : undefined;
  function logPdf(v: number): number {
    if (Number.isNaN(v)) return NaN;
    return v > 0 && v < 1 ? logRatio(valueAt(base, v)) : -Infinity;
  }
  return {
    dimension: 1,
    normalized: true,
    transform,
    upperTransform: (t) =>
      inside(
        mirror
          ? mirror.base.cdf(valueAt(mirror.biased, t))
          : base.survival(biased.upperQuantile(t)),
      ),
    logPdf,
    draw(rng: Rng, [out]) {
      rng.fillUniform(out);
      for (let i = 0; i < out.length; i++) out[i] = transform(out[i]);
    },
    addLogDensity([values], sum) {
      for (let i = 0; i < values.length; i++) sum[i] += logPdf(values[i]);
    },
  };
}
