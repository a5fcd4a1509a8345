import { defensive, mixture, piloted, type Pilot, type Proposal } from "@is/core";
import { InputError, type Rng } from "@is/math";
import type { LearningAim } from "../cross-entropy/aim.js";
import { fitByRounds } from "../cross-entropy/rounds.js";
import type { Family, FittedProposal, LearningOptions, Round } from "../cross-entropy/rounds.js";
import { logRatio } from "../cross-entropy/weights.js";
import { byLeastSquares, byMoments } from "./fits.js";
import { densityOf, momentsOf, widened, withMoments, type EfficientKernel } from "./kernel.js";

/** The share of a wider copy of the fit, whose tails cover those that least squares makes too light. */
const WIDE_SHARE = 0.1;
/** How far the search for a region that matters may stretch an input. */
const MAX_WIDENING = 20;

/** A frozen fit. Plain JSON. */
export interface EfficientProposal {
  readonly inputs: readonly EfficientKernel[];
  readonly fit: readonly EfficientKernel[];
  readonly defensive: number;
}

function withWideCopy(fit: readonly EfficientKernel[]): Proposal {
  // In many dimensions a small change of every scale already moves the draws elsewhere.
  const factor = 1 + 1 / Math.sqrt(fit.length);
  return mixture([
    { share: 1 - WIDE_SHARE, proposal: densityOf(fit) },
    { share: WIDE_SHARE, proposal: densityOf(fit.map((kernel) => widened(kernel, factor))) },
  ]);
}

/** The second moment of the terms under `candidate`, up to a factor, from draws of `drawn`. */
function secondMoment(candidate: Proposal, drawn: Proposal, { points, weights }: Round): number {
  return logRatio(drawn, candidate, points).reduce(
    (sum, log, i) => sum + Math.exp(2 * Math.log(weights.weights[i]) + log),
    0,
  );
}

function kernelFamily(inputs: readonly EfficientKernel[]): Family<readonly EfficientKernel[]> {
  const density = (fit: readonly EfficientKernel[]): Proposal =>
    fit === inputs ? densityOf(inputs) : withWideCopy(fit);
  return {
    start: inputs,
    density,
    widen: (fit) =>
      fit.map((kernel, j) =>
        momentsOf(kernel).sd < MAX_WIDENING * momentsOf(inputs[j]).sd
          ? widened(kernel, 1.5)
          : kernel,
      ),
    refit(fit, round, smoothing) {
      const [regressed, matched] = [byLeastSquares(inputs, round), byMoments(inputs, round)];
      const loss = (candidate: EfficientKernel[]): number =>
        secondMoment(density(candidate), density(fit), round);
      const best = regressed && loss(regressed) <= loss(matched) ? regressed : matched;
      return best.map((kernel, j) => {
        const [old, fresh] = [momentsOf(fit[j]), momentsOf(kernel)];
        const blend = (key: "mean" | "sd"): number =>
          (1 - smoothing) * old[key] + smoothing * fresh[key];
        return withMoments(kernel, blend("mean"), blend("sd"));
      });
    },
  };
}

/**
 * Efficient importance sampling (Richard and Zhang 2007) for a function of independent normal and
 * gamma inputs, each fitted in its own family by iterated weighted least squares. A round takes
 * matched moments instead if they promise less variance. One fit can miss a second mode unawares.
 */
export const efficientSampling = /* @__PURE__ */ piloted(function* (
  rng: Rng,
  inputs: readonly EfficientKernel[],
  aim: LearningAim,
  options: LearningOptions,
): Pilot<FittedProposal<EfficientProposal>> {
  if (inputs.length !== aim.dimension)
    throw new InputError(
      `There are ${inputs.length} inputs, and the function takes ${aim.dimension}. Give one for each.`,
      ["inputs"],
    );
  const fitted = yield* fitByRounds(rng, aim, kernelFamily(inputs), options);
  return { ...fitted, proposal: { inputs, fit: fitted.proposal, defensive: fitted.defensive } };
});

/** The inputs' density and the guarded fit, as `importanceSampler` and `estimate` take them. */
export function efficientDensities(plan: EfficientProposal): {
  target: Proposal;
  proposal: Proposal;
} {
  const target: Proposal = densityOf(plan.inputs);
  return { target, proposal: defensive(withWideCopy(plan.fit), target, plan.defensive) };
}
