import { expInto, InputError, sumOf, type Rng } from "@is/math";
import { largestLogWeight } from "../numbers.js";
import { unknownName } from "../suggest.js";
import { MOST_KEPT_NUMBERS } from "../tally/draws.js";

export const resamplingSchemes = ["systematic", "stratified", "residual", "multinomial"] as const;

export type ResamplingScheme = (typeof resamplingSchemes)[number];

/** A whole number of expected copies may fall this far short by rounding alone. */
const ROUNDING = 1e-9;

function relativeWeights(logWeights: ArrayLike<number>, logUnit: number): Float64Array {
  const weights = new Float64Array(logWeights);
  expInto(weights, weights, logUnit);
  return weights;
}

/** Ascending points of (0, 1), spread as the scheme asks. */
function pointsOf(rng: Rng, count: number, scheme: ResamplingScheme): Float64Array {
  const points = new Float64Array(count);
  if (scheme === "multinomial") {
    // Normalised sums of exponentials are sorted uniforms, with no sort.
    rng.fillExponential(points);
    for (let k = 1; k < count; k++) points[k] += points[k - 1];
    const total = points[count - 1] - Math.log(rng.uniform());
    for (let k = 0; k < count; k++) points[k] /= total;
    return points;
  }
  if (scheme === "stratified") rng.fillUniform(points);
  else points.fill(rng.uniform());
  for (let k = 0; k < count; k++) points[k] = (k + points[k]) / count;
  return points;
}

/** The draw under each point, when the weights are laid end to end over (0, 1). */
function pick(weights: Float64Array, points: Float64Array): Uint32Array {
  const total = sumOf(weights);
  // Rounding must not carry a point on to a last draw of weight 0.
  let last = weights.length - 1;
  while (last > 0 && weights[last] === 0) last--;
  const indices = new Uint32Array(points.length);
  let i = 0;
  let reached = weights[0];
  for (let k = 0; k < points.length; k++) {
    while (i < last && reached <= points[k] * total) reached += weights[++i];
    indices[k] = i;
  }
  return indices;
}

/** Each draw's whole number of expected copies, and the remainder by multinomial sampling. */
function residual(rng: Rng, weights: Float64Array, count: number): Uint32Array {
  const scale = count / sumOf(weights);
  const copies = new Uint32Array(weights.length);
  let left = count;
  for (let i = 0; i < weights.length; i++) {
    const expected = weights[i] * scale;
    copies[i] = Math.floor(expected + ROUNDING);
    weights[i] = Math.max(0, expected - copies[i]);
    left -= copies[i];
  }
  for (const i of pick(weights, pointsOf(rng, left, "multinomial"))) copies[i]++;
  const indices = new Uint32Array(count);
  for (let i = 0, k = 0; i < copies.length; i++)
    for (let copy = 0; copy < copies[i]; copy++) indices[k++] = i;
  return indices;
}

/**
 * Picks `count` draws with replacement, each in proportion to its weight on average, and returns
 * their indices in ascending order. The weights' scale does not matter.
 */
export function resample(
  rng: Rng,
  logWeights: ArrayLike<number>,
  count: number,
  scheme: ResamplingScheme = "systematic",
): Uint32Array {
  if (!(Number.isInteger(count) && count >= 0 && count <= MOST_KEPT_NUMBERS))
    throw new InputError(`Give a whole number up to ${MOST_KEPT_NUMBERS}; got ${count}.`, [
      "count",
    ]);
  if (!resamplingSchemes.includes(scheme))
    throw unknownName("scheme", scheme, resamplingSchemes, ["scheme"]);
  const largest = largestLogWeight(logWeights);
  if (largest === -Infinity)
    throw new InputError(
      "No draw has a weight above 0, so none can be picked. Use a proposal that overlaps the target.",
      ["logWeights"],
    );
  const weights = relativeWeights(logWeights, largest);
  if (scheme === "residual") return residual(rng, weights, count);
  return pick(weights, pointsOf(rng, count, scheme));
}

/**
 * Keeps each draw with probability weight / bound, and returns the indices of those kept. If the
 * bound holds for every possible draw, independent draws become exact, independent draws of the
 * target. The default, the largest weight seen, makes them so only as the sample grows.
 */
export function acceptReject(
  rng: Rng,
  logWeights: ArrayLike<number>,
  options: { readonly logBound?: number } = {},
): Uint32Array {
  const largest = largestLogWeight(logWeights);
  const { logBound = largest } = options;
  if (!(logBound >= largest - ROUNDING && logBound < Infinity))
    throw new InputError(
      `The log bound is ${logBound}, and the largest log weight ${largest}. ` +
        "Give a finite bound that no weight can pass.",
      ["logBound"],
    );
  if (largest === -Infinity) return new Uint32Array(0);
  const chances = relativeWeights(logWeights, logBound);
  const uniforms = new Float64Array(chances.length);
  rng.fillUniform(uniforms);
  const indices = new Uint32Array(chances.length);
  let kept = 0;
  for (let i = 0; i < chances.length; i++) if (uniforms[i] < chances[i]) indices[kept++] = i;
  return indices.slice(0, kept);
}
