// Where there is no boundary to aim at, the tilt is centred on the ideal proposal, |output| × density.
import { exponentialFamily, minimaxTilt } from "@is/adaptive";
import type { Pilot, PlanContext, Points } from "@is/core";
import { clamp, scaleBy } from "@is/math";
import type { Model } from "@is/variables";
import { learn } from "../auto.js";
import { observedRun } from "../observed-run.js";
import type { Tilts } from "./boundary.js";
import type { Space } from "./space.js";

const BUDGET = { share: 0.25, most: 20_000, least: 200 };
/** Standard errors by which a mean must move for its coordinate to be tilted. */
const SIGNIFICANT = 3;

/** Sums over draws of weight × |output|, in units of exp(logScale). */
class Centroid {
  #logScale = -Infinity;
  #total = 0;
  #squares = 0;
  readonly #sums: Float64Array;

  constructor(dimension: number) {
    this.#sums = new Float64Array(dimension);
  }

  add(coordinates: Points, logWeights: Float64Array, values: Float64Array): void {
    for (let i = 0; i < values.length; i++) {
      const logTerm = logWeights[i] + Math.log(Math.abs(values[i]));
      if (!Number.isFinite(logTerm)) continue;
      if (logTerm > this.#logScale) this.#rescale(logTerm);
      const term = Math.exp(logTerm - this.#logScale);
      this.#total += term;
      this.#squares += term * term;
      for (let j = 0; j < coordinates.length; j++) this.#sums[j] += term * coordinates[j][i];
    }
  }

  #rescale(logScale: number): void {
    const factor = Math.exp(this.#logScale - logScale);
    this.#logScale = logScale;
    this.#total *= factor;
    this.#squares *= factor * factor;
    scaleBy(this.#sums, factor);
  }

  result(): Centre[] {
    if (this.#total === 0) return [];
    const mean = Array.from(this.#sums, (sum) => sum / this.#total);
    return [{ mean, draws: this.#total ** 2 / this.#squares }];
  }
}

/** The coordinates' mean under an output's ideal proposal, and the effective draws behind it. */
export interface Centre {
  readonly mean: readonly number[];
  readonly draws: number;
}

/** One centre for each output that a small automatic run finds to be other than 0. */
export function* idealCentres(
  model: Model,
  { factors, fromNormals }: Space,
  { rng, samples }: PlanContext,
): Pilot<{ centres: Centre[]; evaluations: number }> {
  const budget = Math.min(BUDGET.most, Math.floor(BUDGET.share * samples));
  if (budget < BUDGET.least) return { centres: [], evaluations: 0 };
  const pilot = yield* learn(model, { rng: rng.fork("tilt"), samples: budget });
  const centroids = model.evaluator.outputs.map(() => new Centroid(factors.length));
  const { count } = yield* observedRun(
    model,
    pilot.proposal,
    { samples: budget - pilot.evaluations, seed: rng.fork("tilt's draws").uniform() },
    (normals, { logWeights: [logWeights], outputs }) => {
      const coordinates = fromNormals(normals);
      centroids.forEach((own, k) => own.add(coordinates, logWeights, outputs[k]));
    },
  );
  return {
    centres: centroids.flatMap((own) => own.result()),
    evaluations: pilot.evaluations + count,
  };
}

/** A level inside the range: a mean at its very end would need an infinite tilt. */
export function inside([low, high]: readonly [number, number], from: number, to: number): number {
  return to > low && to < high ? to : from + 0.99 * (clamp(to, low, high) - from);
}

/** The tilts that move each coordinate's mean to the centre, where that is more than noise. */
export function tiltsTowards(space: Space, { mean, draws }: Centre): Tilts {
  const { factors, scales } = space;
  const rest = space.centre([]);
  const shifts = factors.map((factor, j) => {
    const family = exponentialFamily(factor);
    const variance = family.variance(0);
    const shift = mean[j] - (variance < Infinity ? family.mean(0) : rest[j]);
    const noise = Math.max(scales[j], Math.sqrt(variance)) / Math.sqrt(draws);
    return Math.abs(shift) > SIGNIFICANT * noise ? shift : 0;
  });
  space.requireLight(shifts);
  return factors.map((factor, j) =>
    shifts[j]
      ? minimaxTilt(exponentialFamily(factor), inside(factor.support, rest[j], mean[j]))
      : 0,
  );
}
