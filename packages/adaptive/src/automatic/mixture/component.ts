import { dot, norm, plus, scaled, unit, type Vector } from "@is/math";
import type { Shared } from "../../population/mixture.js";
import type { Stepped } from "./steps.js";
import { across, combination, coordinateAxis } from "./vectors.js";
import type { Warped } from "./warps.js";

/** The most axes that a component has. Up to this dimension, covariances are fitted in full. */
export const MAX_AXES = 8;

/** A normal density with a few axes of its own, so that a draw costs O(dimension × axes). */
export interface Gaussian extends Shared {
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

/**
 * A normal that is about where the half-space beyond a mode has its probability. At a corner, where
 * several `faces` of the event meet, it is narrow across each.
 */
export function beyond(mode: Vector, share: number, faces: readonly Vector[] = []): Gaussian {
  const radius = norm(mode);
  const plane = centredAt(scaled(mode, 1 + 0.7 / (radius * (radius + 1))), share, 2 / (2 + radius));
  if (faces.length < 2) return plane;
  const depths = faces.map((face) => 1 / (1.25 + Math.max(0, dot(face, mode))));
  const centre = plus(mode, combination(faces, depths));
  const axes = [unit(centre)!];
  for (const face of faces) extendAxes(axes, face);
  const scales = axes.map((_, k) => (k === 0 ? plane.scales[0] : 0.6));
  return { share, axes, centres: axes.map((axis) => dot(axis, centre)), scales, rest: 1 };
}

/** Appends the new part of `direction` to orthonormal `axes`, unless they nearly span it. */
export function extendAxes(axes: Vector[], direction: Vector): void {
  const remainder = across(direction, axes);
  const axis = unit(remainder);
  if (axis && axes.length < MAX_AXES && dot(remainder, remainder) > 0.05) axes.push(axis);
}
