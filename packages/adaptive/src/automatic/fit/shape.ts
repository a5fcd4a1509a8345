import { weightedSumInto, type Points } from "@is/core";
import { dot, plus, spectrum, sumOf, unit, type Vector } from "@is/math";
import { centred, covarianceOf, type Members } from "../../population/mixture.js";
import { extendAxes, MAX_AXES, type Gaussian } from "../mixture/component.js";
import { across, combination, coordinateAxis } from "../mixture/vectors.js";
import { SETTINGS } from "../settings.js";

type Shape = Omit<Gaussian, "share">;

/**
 * A standard deviation drawn towards 1, as if by `prior` further points. Shrinking the logarithm
 * lets enough points show a very thin band, and the floor keeps a few from collapsing it.
 */
function shrunkScale(variance: number, size: number, prior: number): number {
  const doubt = prior / (size + prior);
  return Math.max(variance, doubt ** 4) ** ((1 - doubt) / 2);
}

/**
 * The part of a mean of `size` unit-variance points that stands out from noise: single coordinates
 * past the universal threshold (Donoho and Johnstone 1994), a shift common to the others, and what
 * is left after James–Stein shrinkage.
 */
export function denoised(mean: Vector, size: number): Vector {
  const dimension = mean.length;
  const threshold = Math.sqrt((2 * Math.log(dimension) + 4) / size);
  const small = mean.filter((x) => Math.abs(x) <= threshold);
  const average = sumOf(small) / Math.max(1, small.length);
  const common = average ** 2 * small.length * size > 9 ? average : 0;
  const energy = size * sumOf(small.map((x) => (x - common) ** 2));
  const kept = Math.max(0, 1 - (dimension + 2 * Math.sqrt(2 * dimension)) / energy);
  return mean.map((x) => (Math.abs(x) > threshold ? x : common + kept * (x - common)));
}

function fullShape(members: Members, mean: Vector, isNarrow: boolean): Shape {
  const oddness = (variance: number): number => Math.abs(Math.log(variance + 1e-12));
  const [thinnest, ...others] = spectrum(covarianceOf(centred(members, mean)));
  const pairs = [thinnest, ...others.sort((a, b) => oddness(b.value) - oddness(a.value))];
  // Noise alone narrows some axes by this much (the Marchenko–Pastur edge), and too narrow is the costly error.
  const noise = isNarrow ? 1 : 1 + Math.sqrt(mean.length / members.size);
  const eased = (scale: number): number => Math.max(scale, Math.min(1, noise * scale));
  return {
    axes: pairs.map(({ vector }) => vector),
    centres: pairs.map(({ vector }) => dot(vector, mean)),
    scales: pairs.map(({ value }) => eased(shrunkScale(value, members.size, mean.length + 2))),
    rest: 1,
  };
}

/** Directions whose variance differs from the typical one by more than noise, oddest first. */
function unusualAxes(offsets: Points, size: number, variances: Vector): Vector[] {
  const dimension = variances.length;
  const typical = sumOf(variances) / dimension;
  const oddness = (variance: number): number => Math.abs(Math.sqrt(variance / typical) - 1);
  const inFull = dimension <= SETTINGS.fit.mostEigenDimension && size > 10 * dimension;
  // Noise reaches √(dimension / size) among eigenvalues (the Marchenko–Pastur edge).
  const noise = Math.sqrt((inFull ? 2 * dimension : 2 * Math.log(dimension) + 4) / size);
  const pairs = inFull ? spectrum(covarianceOf(offsets)) : undefined;
  return (pairs?.map(({ value }) => value) ?? variances)
    .map((variance, index) => ({ index, odd: oddness(Math.max(0, variance)) }))
    .filter(({ odd }) => odd > Math.max(noise, 0.15))
    .sort((a, b) => b.odd - a.odd)
    .slice(0, MAX_AXES)
    .map(({ index }) => pairs?.[index].vector ?? coordinateAxis(dimension, index));
}

/** The principal axes of the points within the span of `axes`, thinnest first. */
function principalAxes(offsets: Points, axes: readonly Vector[]): Vector[] {
  const projections = axes.map((axis) => {
    const along = new Float64Array(offsets[0].length);
    weightedSumInto(offsets, axis, along);
    return along;
  });
  return spectrum(covarianceOf(projections)).map(({ vector }) => combination(axes, vector));
}

/**
 * The previous direction is kept, and turned only as far as the points justify. So are the other
 * axes of a corner, which a few points could not find among many dimensions.
 */
function lowRankShape(members: Members, mean: Vector, previous: Gaussian): Shape {
  const { points, weights, size } = members;
  const dimension = points.length;
  const offsets = centred(members, mean);
  const along = new Float64Array(weights.length);
  const varianceAlong = (axis: Vector): number => {
    weightedSumInto(offsets, axis, along);
    return dot(along, along);
  };
  const known = previous.axes.filter(
    (axis, k) =>
      k === 0 ||
      (previous.scales[k] < SETTINGS.fit.cornerScale &&
        varianceAlong(axis) < SETTINGS.fit.cornerScale ** 2),
  );
  const base = plus(mean, across(mean, known), -1);
  const direction = unit(plus(base, denoised(across(mean, known), size)));
  const variances = offsets.map((column) => dot(column, column));
  let axes: Vector[] = direction ? [direction] : [];
  if (known.length > 1) {
    for (const axis of known.toReversed()) if (axes.length < known.length) extendAxes(axes, axis);
    axes = principalAxes(offsets, axes);
  }
  for (const axis of unusualAxes(offsets, size, variances)) extendAxes(axes, axis);

  const axisVariances = axes.map(varianceAlong);
  const unexplained = across(mean, axes);
  const others = dimension - axes.length;
  const restSquares = sumOf(variances) - sumOf(axisVariances) + dot(unexplained, unexplained);
  return {
    axes,
    centres: axes.map((axis) => dot(axis, mean)),
    scales: axisVariances.map((variance) => shrunkScale(variance, size, 6)),
    rest: shrunkScale(restSquares / others, size, 2),
  };
}

/**
 * The normal density that fits weighted points, with shrinkage towards the standard normal. That is
 * milder if the event `isNarrow`: known to fill only a little of the half-spaces beyond its modes.
 */
export function fitShape(members: Members, previous: Gaussian, isNarrow = false): Shape {
  const mean = members.points.map((column) => dot(column, members.weights));
  return mean.length <= MAX_AXES
    ? fullShape(members, mean, isNarrow)
    : lowRankShape(members, mean, previous);
}
