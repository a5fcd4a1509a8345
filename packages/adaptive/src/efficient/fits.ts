import { dot, solvePositiveDefinite } from "@is/math";
import type { Round } from "../cross-entropy/rounds.js";
import { denoised, tempered, weightedCovariance } from "../cross-entropy/weights.js";
import { momentsOf, statisticsOf, tilted, withMoments, type EfficientKernel } from "./kernel.js";

/** Least squares costs the square of the dimension at every point. */
const MAX_REGRESSED = 60;
const POINTS_PER_COEFFICIENT = 3;
/** Keeps the normal equations solvable when two statistics nearly coincide. */
const RIDGE = 1e-10;

/**
 * Regresses log importance on the sufficient statistics, with the terms as weights (Tanadkithirun
 * §1.4.1). The inputs lie in the family, so the slopes add to their natural parameters. Null if the
 * round cannot determine them.
 */
export function byLeastSquares(
  inputs: readonly EfficientKernel[],
  round: Round,
): EfficientKernel[] | null {
  if (inputs.length > MAX_REGRESSED) return null;
  const needed = POINTS_PER_COEFFICIENT * (2 * inputs.length + 1);
  const weights = tempered(round.logTerms, Math.max(needed, round.weights.size));
  if (weights.size < needed) return null;
  const response = round.logImportance.map((log) => (log > -Infinity ? log : 0));
  const statistics = inputs.flatMap((input, j) => statisticsOf(input, round.points[j]));
  const gram = statistics.map((column, j) =>
    statistics.slice(0, j + 1).map((other) => weightedCovariance(column, other, weights)),
  );
  gram.forEach((row, j) => (row[j] *= 1 + RIDGE));
  const moments = statistics.map((column) => weightedCovariance(column, response, weights));
  const slopes = solvePositiveDefinite(gram, moments);
  if (!slopes?.every(Number.isFinite)) return null;
  return inputs.map((input, j) => tilted(input, slopes[2 * j], slopes[2 * j + 1]));
}

/**
 * Matches weighted means, and variances where they grow. Least squares is blind to where the
 * integrand is 0, as it is outside an event, and this is not.
 */
export function byMoments(
  inputs: readonly EfficientKernel[],
  { points, weights }: Round,
): EfficientKernel[] {
  const own = inputs.map(momentsOf);
  // A gamma's shift is measured in logs, where its noise does not grow with its mean.
  const shifts = inputs.map((input, j) => {
    const mean = dot(points[j], weights.weights);
    return input.family === "normal"
      ? (mean - input.mean) / input.sd
      : Math.sqrt(input.shape) * Math.log(mean / own[j].mean);
  });
  return denoised(shifts, 1 / weights.size).map((shift, j) => {
    const input = inputs[j];
    if (input.family === "gamma")
      return { ...input, rate: input.rate * Math.exp(-shift / Math.sqrt(input.shape)) };
    const ratio = weightedCovariance(points[j], points[j], weights) / input.sd ** 2;
    const grows = ratio > 1 + 4 * Math.sqrt(2 / weights.size);
    return withMoments(
      input,
      input.mean + shift * input.sd,
      input.sd * (grows ? Math.sqrt(ratio) : 1),
    );
  });
}
