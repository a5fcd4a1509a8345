import { withTotalShare } from "../../population/mixture.js";
import {
  isStepped,
  isWarped,
  MAX_AXES,
  spherical,
  type Component,
  type Gaussian,
  type Mixture,
} from "./component.js";
import { SETTINGS } from "../settings.js";
import { steppedTwin } from "./steps.js";
import { warpedTwin } from "./warps.js";

/** How a fitted mixture is protected against what the fit missed. */
export interface Guards {
  readonly dimension: number;
  /** The share of the standard normal, whose reciprocal bounds the weights. */
  readonly standard: number;
  /** The share of a centred normal of scale `wideScale`. */
  readonly wide: number;
  readonly wideScale: number;
  /** The part of each component's share that goes to its twin. */
  readonly twin: number;
  /** How far the event bends round towards the origin, from 0 to 1. Twins widen to follow it. */
  readonly concavity?: number;
}

/** The scale at which a centred normal most often passes `radius` in a given direction. */
export function reachingScale(radius: number, dimension: number): number {
  return Math.sqrt(1 + radius ** 2 / dimension);
}

/**
 * A wider copy of a component. A fit to a tail is narrower than the standard normal, and a variance
 * under ½ along an unbounded direction would make the estimator's variance infinite.
 */
export function twinOf(component: Component, { dimension, concavity = 0 }: Guards): Component {
  if (isStepped(component)) return steppedTwin(component);
  if (isWarped(component)) return warpedTwin(component, dimension);
  const bulge = 1 + (concavity * SETTINGS.guards.bulge) / Math.sqrt(Math.max(dimension, MAX_AXES));
  const widening = Math.max(bulge, 1 + 0.8 / Math.max(2, component.axes.length));
  // In many dimensions a small change of the common scale already moves every draw elsewhere.
  const reach = dimension <= MAX_AXES ? Infinity : 1 + 1 / Math.sqrt(2 * dimension);
  return {
    ...component,
    scales: component.scales.map((scale) => Math.max(1, scale * widening)),
    rest: Math.max(bulge * component.rest, Math.min(1, component.rest * reach)),
  };
}

/** The components that do not depend on the fit. */
export function backstops({ standard, wide, wideScale }: Guards): Gaussian[] {
  return [spherical(standard), spherical(wide, wideScale)].filter(({ share }) => share > 0);
}

export function guarded(mixture: Mixture, guards: Guards): Mixture {
  const fitted = 1 - guards.standard - guards.wide;
  const twins = mixture.map((component) => twinOf(component, guards));
  return withTotalShare([
    ...withTotalShare(mixture, fitted * (1 - guards.twin)),
    ...withTotalShare(twins, fitted * guards.twin),
    ...backstops(guards),
  ]);
}
