import {
  binomial,
  exponential,
  gamma,
  normal,
  poisson,
  truncate,
  type Distribution,
} from "@is/core";
import { logGamma, logInto, logNormalCdf, scratchColumns, type Rng } from "@is/math";
import { digamma, trigamma } from "./polygamma.js";
import { tiltedProposal, type Tilt } from "./tilt.js";

type Parameters = Readonly<Record<string, number>>;
type Form = (parameters: Parameters, theta: number, base: Distribution) => Tilt | undefined;

function gammaTilt(shape: number, scale: number, theta: number): Tilt {
  const tilted = scale / (1 - theta * scale);
  return {
    cumulant: -shape * Math.log1p(-theta * scale),
    mean: shape * tilted,
    variance: shape * tilted * tilted,
    proposal: () =>
      shape === 1 ? exponential({ rate: 1 / tilted }) : gamma({ shape, scale: tilted }),
  };
}

/** Draws log G(a) as log G(a + 1) − Exp/a, which does not underflow for a small shape. */
function logGammaDraws(shape: number): (rng: Rng, out: Float64Array) => void {
  const boosted = gamma({ shape: shape + 1, scale: 1 });
  const scratch = scratchColumns(1);
  return (rng, out) => {
    const [exponentials] = scratch(out.length);
    boosted.draw(rng, [out]);
    logInto(out, out);
    rng.fillExponential(exponentials);
    for (let i = 0; i < out.length; i++) out[i] -= exponentials[i] / shape;
  };
}

/** A truncated exponential, measured from the end that the tilt favours. */
const uniformTilt: Form = ({ min, max }, theta, base) => {
  const width = max - min;
  const t = Math.abs(theta) * width;
  const [end, inward] = theta > 0 ? [max, -width] : [min, width];
  const mass = -Math.expm1(-t);
  const s = t * t;
  // The closed forms cancel near 0, where these series take over.
  const [logMean, depth, spread] =
    t < 0.05
      ? [
          -t / 2 + s * (1 / 24 - s * (1 / 2880 - s / 181440)),
          0.5 - t * (1 / 12 - s * (1 / 720 - s / 30240)),
          1 / 12 - s * (1 / 240 - s * (1 / 6048 - s / 172800)),
        ]
      : [Math.log(mass / t), 1 / t - 1 / Math.expm1(t), 1 / s - 0.25 / Math.sinh(t / 2) ** 2];
  const cumulant = theta * end + logMean;
  return {
    cumulant,
    mean: end + inward * depth,
    variance: width * width * spread,
    proposal: () =>
      tiltedProposal(base, theta, cumulant, (rng, [out]) => {
        rng.fillUniform(out);
        for (let i = 0; i < out.length; i++)
          out[i] = Math.min(max, Math.max(min, end - (inward * Math.log1p(-mass * out[i])) / t));
      }),
  };
};

/** location − scale · log G(1 − θ·scale). */
const gumbelTilt: Form = ({ location, scale }, theta, base) => {
  const shape = 1 - theta * scale;
  const cumulant = theta * location + logGamma(shape);
  return {
    cumulant,
    mean: location - scale * digamma(shape),
    variance: scale * scale * trigamma(shape),
    proposal() {
      const drawLogs = logGammaDraws(shape);
      return tiltedProposal(base, theta, cumulant, (rng, [out]) => {
        drawLogs(rng, out);
        for (let i = 0; i < out.length; i++) out[i] = location - scale * out[i];
      });
    },
  };
};

/** location + scale · log(G(1 + θ·scale) / G(1 − θ·scale)). */
const logisticTilt: Form = ({ location, scale }, theta, base) => {
  const [a, b] = [1 + theta * scale, 1 - theta * scale];
  const cumulant = theta * location + logGamma(a) + logGamma(b);
  return {
    cumulant,
    mean: location + scale * (digamma(a) - digamma(b)),
    variance: scale * scale * (trigamma(a) + trigamma(b)),
    proposal() {
      const [drawAbove, drawBelow] = [logGammaDraws(a), logGammaDraws(b)];
      const scratch = scratchColumns(1);
      return tiltedProposal(base, theta, cumulant, (rng, [out]) => {
        const [below] = scratch(out.length);
        drawAbove(rng, out);
        drawBelow(rng, below);
        for (let i = 0; i < out.length; i++) out[i] = location + scale * (out[i] - below[i]);
      });
    },
  };
};

const halfNormalTilt: Form = ({ sd }, theta) => {
  const t = theta * sd;
  // Further down, the moments are small differences of large numbers.
  if (t < -5) return undefined;
  const logKept = logNormalCdf(t);
  const hazard = Math.exp((-t * t) / 2 - logKept) / Math.sqrt(2 * Math.PI);
  return {
    cumulant: (t * t) / 2 + Math.LN2 + logKept,
    mean: sd * (t + hazard),
    variance: sd * sd * (1 - hazard * (t + hazard)),
    proposal: () => truncate(normal({ mean: t * sd, sd }), { lower: 0 }),
  };
};

const binomialTilt: Form = ({ n, p }, theta, base) => {
  const logOdds = Math.log(p) - Math.log1p(-p) + theta;
  const [success, failure] = [1 / (1 + Math.exp(-logOdds)), 1 / (1 + Math.exp(logOdds))];
  const each =
    Math.abs(theta) < 1
      ? Math.log1p(p * Math.expm1(theta))
      : logOdds > 0
        ? theta + Math.log(p / success)
        : Math.log((1 - p) / failure);
  return {
    cumulant: n * each,
    mean: n * success,
    variance: n * success * failure,
    proposal() {
      const counts = binomial({ n, p: success });
      return tiltedProposal(base, theta, n * each, (rng, points) => counts.draw(rng, points));
    },
  };
};

const forms = new Map<string, Form>(
  Object.entries<Form>({
    normal: ({ mean, sd }, theta) => ({
      cumulant: theta * mean + (theta * sd) ** 2 / 2,
      mean: mean + theta * sd * sd,
      variance: sd * sd,
      proposal: () => normal({ mean: mean + theta * sd * sd, sd }),
    }),
    "half-normal": halfNormalTilt,
    exponential: ({ rate }, theta) => gammaTilt(1, 1 / rate, theta),
    gamma: ({ shape, scale }, theta) => gammaTilt(shape, scale, theta),
    "chi-square": ({ df }, theta) => gammaTilt(df / 2, 2, theta),
    weibull: ({ shape, scale }, theta) => (shape === 1 ? gammaTilt(1, scale, theta) : undefined),
    uniform: uniformTilt,
    gumbel: gumbelTilt,
    logistic: logisticTilt,
    binomial: binomialTilt,
    poisson({ rate }, theta) {
      const mean = rate * Math.exp(theta);
      const cumulant = rate * Math.expm1(theta);
      return { cumulant, mean, variance: mean, proposal: () => poisson({ rate: mean }) };
    },
  }),
);

/** The tilt of an untruncated family that has a closed form. */
export function closedForm(base: Distribution, theta: number): Tilt | undefined {
  const { family, parameters } = base;
  if ("lower" in parameters || "upper" in parameters) return undefined;
  return forms.get(family)?.(parameters as Parameters, theta, base);
}
