import { InputError, requireProbability } from "@is/math";
import type { Distribution } from "../../contracts/density.js";
import { continuousInverse } from "./continuous.js";
import { lazy, type Lifted, type ScalarDefinition } from "./definition.js";
import { discreteInverse } from "./discrete.js";
import { drawableRange, keepWithin } from "./drawable.js";

function logTailOf({ family, logTail, cdf, survival }: ScalarDefinition): Lifted["logTail"] {
  if (logTail) return logTail;
  if (!cdf) throw new InputError(`${family} has neither cdf nor logTail. Give one.`, ["cdf"]);
  return (x, upper) => {
    const below = cdf(x);
    if (below <= 0.5) return upper ? Math.log1p(-below) : Math.log(below);
    const above = survival ? survival(x) : Math.max(0, 1 - below);
    return upper ? Math.log(above) : Math.log1p(-above);
  };
}

/** `defineDistribution`, with the log tails that truncation and copulas use. */
export function lift(definition: ScalarDefinition): Lifted {
  const { family, parameters = {}, support, discrete = false, values, cdf, survival } = definition;
  const [low, high] = support;
  if (!(low < high || (discrete && low === high))) {
    const message = `support must be [least, greatest]; got [${low}, ${high}].`;
    throw new InputError(message, ["support"]);
  }
  const whole = discrete && !values;
  const givenTail = logTailOf(definition);
  const givenPdf = definition.logPdf;
  const inside = (x: number): boolean =>
    (discrete ? x >= low && x > -Infinity : x > low) && x < high;
  const snap = (x: number): number => (whole ? Math.floor(x) : x);

  function logPdf(x: number): number {
    if (Number.isNaN(x)) return x;
    return x >= low && x <= high && Number.isFinite(x) && snap(x) === x ? givenPdf(x) : -Infinity;
  }

  function logTail(x: number, upper: boolean): number {
    if (inside(x)) return Math.min(0, givenTail(snap(x), upper));
    if (Number.isNaN(x)) return x;
    return x >= high === upper ? -Infinity : 0;
  }

  const scalars = {
    support,
    logPdf,
    logTail,
    cdf: (x: number) => (cdf && inside(x) ? cdf(snap(x)) : Math.exp(logTail(x, false))),
    survival: (x: number) =>
      survival && inside(x) ? survival(snap(x)) : Math.exp(logTail(x, true)),
  };
  const drawable: Lifted["drawable"] = lazy(() =>
    discrete ? support : drawableRange(scalars, () => inverse.quantile(0.5, false)),
  );
  const inverse = discrete
    ? discreteInverse(definition, scalars)
    : continuousInverse(definition, scalars, drawable);

  function quantile(p: number, upper: boolean): number {
    requireProbability(p);
    if (p === 0 || p === 1) return (p === 0) === upper ? high : low;
    return inverse.quantile(p, upper);
  }

  const drawOne = definition.draw;
  return {
    ...scalars,
    family,
    parameters,
    discrete,
    values,
    drawable,
    dimension: 1,
    normalized: true,
    quantile: (p) => quantile(p, false),
    upperQuantile: (q) => quantile(q, true),
    invertLogTail: inverse.invertLogTail,
    fromNormal: inverse.fromNormal,
    addLogDensity([points], sum) {
      for (let i = 0; i < points.length; i++) sum[i] += logPdf(points[i]);
    },
    draw(rng, [out]) {
      if (drawOne) {
        for (let i = 0; i < out.length; i++) out[i] = drawOne(rng);
        keepWithin(drawable(), out);
      } else {
        rng.fillNormal(out);
        inverse.fromNormal(out, out);
      }
    },
  };
}

/** Lifts a distribution's scalar functions onto batches. */
export const defineDistribution: (definition: ScalarDefinition) => Distribution = lift;

/** Any distribution with log tails: its own, or else the logs of its `cdf` and `survival`. */
export function asLifted(distribution: Distribution): Lifted {
  if ("invertLogTail" in distribution) return distribution as Lifted;
  const { family, parameters, support, discrete } = distribution;
  return lift({
    family,
    parameters,
    support,
    discrete,
    logPdf: (x) => distribution.logPdf(x),
    cdf: (x) => distribution.cdf(x),
    survival: (x) => distribution.survival(x),
    quantile: (p) => distribution.quantile(p),
    upperQuantile: (q) => distribution.upperQuantile(q),
  });
}
