import { drawsOf } from "../tally/draws.js";
import { sharesOf } from "../tally/layout.js";
import type { Tally } from "../tally/tally.js";
import { unscaled } from "./from-fit.js";
import type { Stratified } from "./stratified.js";

/** One stratum's independent observations: its draws, or else its blocks' means. */
export interface Stratum {
  readonly share: number;
  readonly weights: Float64Array;
  readonly terms: Float64Array;
}

/** A number for each observation of each stratum. */
export type Metaweights = readonly Float64Array[];

/** The kept draws' weights and terms, in the units of `sample`. */
export function scaledDraws(
  tally: Tally,
  output: number,
  sample: Stratified,
): Omit<Stratum, "share"> {
  const { logWeights, values } = drawsOf(tally, output);
  const [weights, terms] = [new Float64Array(tally.count), new Float64Array(tally.count)];
  for (let i = 0; i < weights.length; i++) {
    if (logWeights[i] === -Infinity) continue;
    const log = logWeights[i] - sample.weightScale;
    weights[i] = Math.exp(log);
    if (values[i] !== 0) terms[i] = unscaled(values[i], log - sample.outputScale);
  }
  return { weights, terms };
}

/** Visits each kept draw with the observation that it belongs to, and its part in that one. */
export function eachDraw(
  tally: Tally,
  visit: (draw: number, stratum: number, observation: number, part: number) => void,
): void {
  const inBlocks = tally.layout.blockSize !== undefined;
  const seen = sharesOf(tally.layout).map(() => 0);
  let draw = 0;
  for (const { size, stratum } of tally.draws) {
    for (let i = 0; i < size; i++)
      visit(draw++, stratum, seen[stratum] + (inBlocks ? 0 : i), inBlocks ? 1 / size : 1);
    seen[stratum] += inBlocks ? 1 : size;
  }
}

/** The observations of each stratum, in the units of `sample`. */
export function observationsOf(tally: Tally, output: number, sample: Stratified): Stratum[] {
  const { weights, terms } = scaledDraws(tally, output, sample);
  const strata = sharesOf(tally.layout).map((share, h) => {
    const { count } = tally.outputs[output].observations[h];
    return { share, weights: new Float64Array(count), terms: new Float64Array(count) };
  });
  eachDraw(tally, (draw, h, i, part) => {
    strata[h].weights[i] += part * weights[draw];
    strata[h].terms[i] += part * terms[draw];
  });
  return strata;
}

/** Each draw's metaweight times its weight, with the weight in units of exp(logUnit). */
export function drawWeights(
  tally: Tally,
  output: number,
  metaweights: Metaweights,
  logUnit = 0,
): Float64Array {
  const { logWeights } = drawsOf(tally, output);
  const weights = new Float64Array(tally.count);
  eachDraw(tally, (draw, h, i, part) => {
    weights[draw] = unscaled(part * metaweights[h][i], logWeights[draw] - logUnit);
  });
  return weights;
}

/** What a stratum's sum of squares is multiplied by, in the variance of the overall mean. */
export function varianceFactor({ share, weights: { length } }: Stratum): number {
  return share ** 2 / (length * (length - 1));
}
