import type { Density, Distribution, NormalTransform, Proposal } from "../contracts/density.js";
import { InputError } from "@is/math";

/** Independent coordinates, one for each distribution. */
export interface Product extends NormalTransform {
  readonly factors: readonly Distribution[];
}

const isDistribution = (density: Density): density is Distribution => "family" in density;

function check(factors: readonly Proposal[]): void {
  if (factors.length === 0) throw new InputError("A product needs at least one distribution.");
  for (const [j, { dimension, normalized }] of factors.entries()) {
    if (!normalized || !("draw" in factors[j]))
      throw new InputError("A product's factors must be normalised, and able to draw.", [j]);
    if (dimension !== 1)
      throw new InputError(
        `This factor has ${dimension} dimensions. Give one factor for each coordinate.`,
        [j],
      );
  }
}

/**
 * Independent coordinates, one for each factor. A factor may be any proposal of one dimension, such
 * as a mixture, whose parts are then drawn at random and not as strata.
 */
export function product(factors: readonly Distribution[]): Product;
export function product(factors: readonly Proposal[]): Proposal;
export function product(given: readonly Proposal[]): Proposal | Product {
  const factors = [...given];
  check(factors);
  const joint: Proposal = {
    dimension: factors.length,
    normalized: true,
    draw: (rng, points) => factors.forEach((factor, j) => factor.draw(rng, [points[j]])),
    addLogDensity: (points, sum) =>
      factors.forEach((factor, j) => factor.addLogDensity([points[j]], sum)),
    marginal: (columns) => product(columns.map((j) => factors[j])),
  };
  if (!factors.every(isDistribution)) return joint;
  return {
    ...joint,
    factors,
    fromNormals: (normals, out) =>
      factors.forEach((factor, j) => factor.fromNormal(normals[j], out[j])),
  };
}

/** The independent coordinates of a product of distributions or a lone distribution, if it is one. */
export function factorsOf(density: Density): readonly Distribution[] | undefined {
  return isDistribution(density) ? [density] : (density as Partial<Product>).factors;
}
