import type { Points } from "@is/core";
import type { Stepped } from "./steps.js";
import { across, coordinateAxis, dot, norm, unit, type Vector } from "./vectors.js";
import type { Warped } from "./warps.js";

/** The most axes that a component has. Up to this dimension, covariances are fitted in full. */
export const MAX_AXES = 8;

/** A normal density with a few axes of its own, so that a draw costs O(dimension × axes). */
export interface Gaussian {
  /** Its share of the mixture. */
  readonly share: number;
  /** Orthonormal directions that span the mean, the most telling first. */
  readonly axes: readonly Vector[];
  /** The mean along each axis. */
  readonly centres: Vector;
  /** The standard deviation along each axis. */
  readonly scales: Vector;
  /** The standard deviation in every other direction. */
  readonly rest: number;
}

export type Component = Gaussian | Stepped | Warped;

export const isGaussian = (component: Component): component is Gaussian => "axes" in component;

export const isWarped = (component: Component): component is Warped => "warps" in component;

export const isStepped = (component: Component): component is Stepped => "steps" in component;

/** Components whose shares sum to 1. */
export type Mixture = readonly Component[];

/** A centred normal with one scale in all directions. */
export function spherical(share: number, scale = 1): Gaussian {
  return { share, axes: [], centres: [], scales: [], rest: scale };
}

/** A normal at `point` with scale `radial` along the ray to it, and 1 across. */
export function centredAt(point: Vector, share: number, radial = 1): Gaussian {
  const axis = unit(point) ?? coordinateAxis(point.length, 0);
  return { share, axes: [axis], centres: [norm(point)], scales: [radial], rest: 1 };
}

/** Appends the new part of `direction` to orthonormal `axes`, unless they nearly span it. */
export function extendAxes(axes: Vector[], direction: Vector): void {
  const remainder = across(direction, axes);
  const axis = unit(remainder);
  if (axis && axes.length < MAX_AXES && dot(remainder, remainder) > 0.05) axes.push(axis);
}

/** The same components, with shares that sum to `sum`. */
export function withTotalShare(components: Mixture, sum = 1): Component[] {
  const present = components.reduce((all, { share }) => all + share, 0);
  return components.map((part) => ({ ...part, share: (part.share * sum) / present }));
}

/**
 * Turns rows `start` to `end` of `points` from standard normals into draws of the component.
 * `leading` holds further standard normals, which decide the position along its axes (or, if it
 * has none, along the first coordinates). `along` is scratch space.
 */
export function place(
  { axes, centres, scales, rest }: Gaussian,
  leading: Points,
  points: Points,
  [start, end]: readonly [number, number],
  along: Float64Array,
): void {
  const free = axes.length < points.length ? rest : 0;
  points.forEach((column, j) => {
    const source = axes.length === 0 && j < leading.length ? leading[j] : column;
    for (let i = start; i < end; i++) column[i] = free * source[i];
  });
  axes.forEach((axis, k) => {
    const [normals, centre, scale] = [leading[k], centres[k], scales[k]];
    for (let i = start; i < end; i++) along[i] = centre + scale * normals[i];
    for (let j = 0; free > 0 && j < axis.length; j++) {
      const [column, entry] = [points[j], axis[j]];
      if (entry !== 0) for (let i = start; i < end; i++) along[i] -= entry * column[i];
    }
    for (let j = 0; j < axis.length; j++) {
      const [column, entry] = [points[j], axis[j]];
      if (entry !== 0) for (let i = start; i < end; i++) column[i] += entry * along[i];
    }
  });
}
