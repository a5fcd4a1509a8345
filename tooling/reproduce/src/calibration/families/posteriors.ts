// Posteriors with one mode or several. Each is judged on its evidence and on one parameter's mean.
import { logGamma } from "@is/core";
import { dot, LOG_ROOT_TWO_PI, logSumExp, sumOf } from "@is/math";
import { listOf, rounded, type Dice } from "../dice.js";
import { integrate } from "../exact/quadrature.js";
import { total, written, type Families, type Posed, type Quantity } from "../family.js";
import { STANDARD } from "../laws.js";

interface Exact {
  readonly logEvidence: number;
  readonly mean: number;
  readonly sd: number;
}

function posterior({ variables, formula, code }: Quantity, name: string, exact: Exact): Posed {
  return {
    problem: "bayes/posterior",
    input: { parameters: variables, logLikelihood: formula },
    blackBox: { parameters: variables, logLikelihood: code },
    truth: { logEvidence: exact.logEvidence, [`mean@${name}`]: exact.mean },
    scale: { logEvidence: 1, [`mean@${name}`]: exact.sd },
  };
}

const logNormal = (x: number, mean: number, sd: number): number =>
  -(((x - mean) / sd) ** 2) / 2 - Math.log(sd) - LOG_ROOT_TWO_PI;

/** The posterior of a parameter with the prior N(0, sd²). */
function byQuadrature(sd: number, logLikelihood: (a: number) => number): Exact {
  const density = (a: number): number => Math.exp(logNormal(a, 0, sd) + logLikelihood(a));
  const moment = (f: (a: number) => number): number =>
    integrate((a) => f(a) * density(a), -9 * sd, 9 * sd, 4000);
  const mass = moment(() => 1);
  const mean = moment((a) => a) / mass;
  return {
    logEvidence: Math.log(mass),
    mean,
    sd: Math.sqrt(moment((a) => (a - mean) ** 2) / mass),
  };
}

/** A likelihood that is a mixture of round normals, so that the posterior is one too. */
function mixture(dice: Dice, size: number, widths: readonly number[]): Posed {
  const prior = dice.between(3, 6);
  const modes = widths.map((width) => {
    const centre = listOf(size, () => rounded(prior * dice.between(-1.3, 1.3)));
    const logMass = total(centre, (c) => logNormal(c, 0, Math.hypot(prior, width)));
    // The offset gives every mode a share of the posterior that matters.
    const offset = rounded(dice.between(-1, 1) - logMass, 4);
    const shrink = prior ** 2 / (prior ** 2 + width ** 2);
    return { width, centre, offset, shrink, logMass: logMass + offset };
  });
  const logEvidence = logSumExp(Float64Array.from(modes, ({ logMass }) => logMass));
  const shares = modes.map(({ logMass }) => Math.exp(logMass - logEvidence));
  const centres = modes.map(({ shrink, centre }) => shrink * centre[0]);
  const mean = dot(shares, centres);
  const spreads = modes.map(
    ({ shrink, width }, i) => shrink * width ** 2 + (centres[i] - mean) ** 2,
  );
  const terms = modes.map(
    ({ offset, centre, width }) => `${offset} + sum(normal_lpdf(a, ${written(centre)}, ${width}))`,
  );
  return posterior(
    {
      variables: { a: { ...STANDARD, sd: prior, size } },
      formula: `log_sum_exp([${terms.join(", ")}])`,
      code: ({ a }) =>
        logSumExp(
          Float64Array.from(
            modes,
            ({ offset, centre, width }) =>
              offset + total(a, (x, i) => logNormal(x, centre[i], width)),
          ),
        ),
    },
    "a[1]",
    { logEvidence, mean, sd: Math.sqrt(dot(shares, spreads)) },
  );
}

export const posteriors: Families = {
  // One measurement of a weighted sum leaves a thin, slanted ridge.
  ridge(dice) {
    const weights = listOf(dice.size(2, 20), () => dice.between(0.3, 2));
    const noise = dice.scale(0.05, 1);
    const variance = dot(weights, weights) + noise ** 2;
    const y = rounded(Math.sqrt(variance) * dice.between(-3, 3));
    return posterior(
      {
        variables: { a: { ...STANDARD, size: weights.length } },
        formula: `normal_lpdf(${y}, dot(a, ${written(weights)}), ${noise})`,
        code: ({ a }) => logNormal(y, dot(a, weights), noise),
      },
      "a[1]",
      {
        logEvidence: logNormal(y, 0, Math.sqrt(variance)),
        mean: (weights[0] * y) / variance,
        sd: Math.sqrt(1 - weights[0] ** 2 / variance),
      },
    );
  },

  "poisson-rates"(dice) {
    const [shape, rate] = [dice.between(0.7, 3), dice.scale(0.1, 0.6)];
    const counts = listOf(dice.size(2, 15), () => dice.size(1, 15) - 1);
    const logMarginal = (k: number): number =>
      logGamma(shape + k) -
      logGamma(shape) -
      logGamma(k + 1) +
      shape * Math.log(rate) -
      (shape + k) * Math.log1p(rate);
    return posterior(
      {
        variables: { a: { dist: "gamma", shape, rate, size: counts.length } },
        formula: `sum(poisson_lpmf(${written(counts)}, a))`,
        code: ({ a }) => total(counts, (k, i) => k * Math.log(a[i]) - a[i] - logGamma(k + 1)),
      },
      "a[1]",
      {
        logEvidence: sumOf(counts.map(logMarginal)),
        mean: (shape + counts[0]) / (rate + 1),
        sd: Math.sqrt(shape + counts[0]) / (rate + 1),
      },
    );
  },

  // b is integrated out in closed form.
  banana(dice) {
    const [bend, noise, y] = [dice.between(0.3, 1.5), dice.scale(0.1, 0.7), dice.between(-1, 3)];
    return posterior(
      {
        variables: { a: STANDARD, b: STANDARD },
        formula: `normal_lpdf(${y}, b + ${bend} * a^2 + a / 2, ${noise})`,
        code: ({ a, b }) => logNormal(y, b + bend * a ** 2 + a / 2, noise),
      },
      "a",
      byQuadrature(1, (a) => logNormal(y, bend * a ** 2 + a / 2, Math.hypot(1, noise))),
    );
  },

  "unknown-frequency"(dice) {
    const [frequency, noise] = [dice.between(-4, 4), dice.between(0.15, 0.5)];
    const times = listOf(dice.whole(2, 5), () => dice.between(0.5, 4));
    const ys = times.map((time) => rounded(Math.sin(frequency * time) + noise * dice.normal()));
    const logLikelihood = (a: number): number =>
      total(ys, (y, i) => logNormal(y, Math.sin(a * times[i]), noise));
    return posterior(
      {
        variables: { a: { ...STANDARD, sd: 3 } },
        formula: `sum(normal_lpdf(${written(ys)}, sin(a * ${written(times)}), ${noise}))`,
        code: ({ a }) => logLikelihood(a),
      },
      "a",
      byQuadrature(3, logLikelihood),
    );
  },

  "like-modes"(dice) {
    const width = dice.scale(0.2, 1);
    return mixture(
      dice,
      dice.size(2, 8),
      listOf(dice.whole(2, 5), () => width),
    );
  },

  "narrow-mode": (dice) =>
    mixture(dice, dice.size(2, 5), [dice.between(0.7, 1.5), dice.scale(0.05, 0.4)]),
};
