// Where there is no boundary to aim at, the tilt is centred on the ideal proposal, |output| × density.
import { exponentialFamily, minimaxTilt } from "@is/adaptive";
import type { Pilot, PlanContext, Points } from "@is/core";
import { clamp, dot, normalised, normaliseInto, sumOf } from "@is/math";
import type { Model } from "@is/variables";
import { learn } from "../auto.js";
import { observedRun } from "../observed-run.js";
import type { Tilts } from "./boundary.js";
import type { Space } from "./space.js";

const BUDGET = { share: 0.25, most: 20_000, least: 200 };
/** Standard errors by which a mean must move for its coordinate to be tilted. */
const SIGNIFICANT = 3;

/** The coordinates' mean under an output's ideal proposal, and the effective draws behind it. */
export interface Centre {
  readonly mean: readonly number[];
  readonly draws: number;
}

/** One batch's centre, with the log of its sum of weight × |output|. */
type Piece = Centre & { readonly logSum: number };

function pieceOf(coordinates: Points, logWeights: Float64Array, values: Float64Array): Piece {
  const terms = values.map((value, i) => {
    const log = logWeights[i] + Math.log(Math.abs(value));
    return Number.isFinite(log) ? log : -Infinity;
  });
  const logSum = normaliseInto(terms, terms);
  const mean = coordinates.map((column) => dot(terms, column));
  return { mean, draws: 1 / dot(terms, terms), logSum };
}

/** The centre of all the batches, unless every term is 0. */
function pooled(pieces: readonly Piece[]): Centre[] {
  const { weights, size } = normalised(pieces.map(({ logSum }) => logSum));
  if (size === 0) return [];
  const mean = pieces[0].mean.map((_, j) => sumOf(weights.map((w, k) => w * pieces[k].mean[j])));
  return [{ mean, draws: 1 / sumOf(weights.map((w, k) => w ** 2 / pieces[k].draws)) }];
}

/** One centre for each output that a small automatic run finds to be other than 0. */
export function* idealCentres(
  model: Model,
  { fromNormals }: Space,
  { rng, samples }: PlanContext,
): Pilot<{ centres: Centre[]; evaluations: number }> {
  const budget = Math.min(BUDGET.most, Math.floor(BUDGET.share * samples));
  if (budget < BUDGET.least) return { centres: [], evaluations: 0 };
  const pilot = yield* learn(model, { rng: rng.fork("tilt"), samples: budget });
  const pieces = model.evaluator.outputs.map((): Piece[] => []);
  const { count } = yield* observedRun(
    model,
    pilot.proposal,
    { samples: budget - pilot.evaluations, seed: rng.fork("tilt's draws").uniform() },
    (normals, { logWeights: [logWeights], outputs }) => {
      const coordinates = fromNormals(normals);
      pieces.forEach((own, k) => own.push(pieceOf(coordinates, logWeights, outputs[k])));
    },
  );
  return { centres: pieces.flatMap(pooled), evaluations: pilot.evaluations + count };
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
