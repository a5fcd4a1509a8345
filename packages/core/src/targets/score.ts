import { InputError, type Points } from "@is/math";
import type { Distribution, Proposal } from "../contracts/density.js";
import { MOST_MISPLACED, requireResolved } from "../proposals/collapse.js";
import { logWeights } from "../proposals/log-weights.js";

/** Sets `out` to ∂ log f(x; θ) / ∂θ at each point. */
export type Score = (points: Points, out: Float64Array) => void;

export interface Parameter {
  /** The distribution as a function of the parameter. It throws `InputError` outside its domain. */
  readonly family: (value: number) => Distribution;
  readonly value: number;
  /** The joint distribution that has this marginal in it, if the points have other coordinates. */
  readonly joint?: (marginal: Distribution) => Proposal;
}

/** The change in log density to difference over. Truncation and rounding errors are then near 1e-9. */
const CHANGE = 1e-4;
const PROBES = [1e-9, 0.01, 0.3, 0.5];
const MOST_TRIES = 60;

function neighbours({ family, value }: Parameter, step: number): Distribution[] | null {
  try {
    return [family(value - step), family(value + step)];
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

/** A step on the distribution's own scale, which the parameter's size says nothing of. */
export function differenceStep(parameter: Parameter): number {
  const centre = parameter.family(parameter.value);
  const probes = PROBES.flatMap((p) => [centre.quantile(p), centre.upperQuantile(p)]);
  const least = 4 * Number.EPSILON * Math.abs(parameter.value);
  let step = 1e-5 * (Math.abs(parameter.value) || 1);
  let usable: number | undefined;
  for (let tries = 0; tries < MOST_TRIES && step > least; tries++) {
    const pair = neighbours(parameter, step);
    if (!pair || pair.some(({ support }) => support.some((end, k) => end !== centre.support[k]))) {
      if (usable !== undefined) break;
      if (pair)
        throw new InputError(
          "This parameter moves an end of the distribution's range, where the score function does " +
            "not give the derivative. Write the shift or scale in the formula, and compare two runs.",
        );
      step /= 10;
      continue;
    }
    usable = step;
    const changes = probes.map((x) => Math.abs(pair[1].logPdf(x) - pair[0].logPdf(x)));
    const change = Math.max(0, ...changes.filter(Number.isFinite));
    if (change > CHANGE / 3 && change < CHANGE * 3) break;
    step *= Math.min(100, CHANGE / change);
  }
  if (usable !== undefined) return usable;
  throw new InputError(
    `This parameter cannot vary smoothly to both sides of ${parameter.value}, so there is no derivative. Compare nearby values instead.`,
  );
}

/**
 * The score of one parameter, by a central difference of the log density: so it allows for
 * truncation and dependence. A parameter that moves the support is refused.
 */
export function scoreFunction(parameter: Parameter): Score {
  const { family, value, joint = (marginal) => marginal } = parameter;
  const step = differenceStep(parameter);
  const [low, high] = [value - step, value + step];
  // An error in the ratio is divided by the change, so the usual tolerance shrinks with it.
  requireResolved(family(high), family(low), CHANGE * MOST_MISPLACED);
  const ratio = logWeights(joint(family(high)), joint(family(low)));
  return (points, out) => {
    ratio(points, out);
    for (let i = 0; i < out.length; i++) out[i] /= high - low;
  };
}
