import type { Density, Distribution, NormalTransform } from "../contracts/density.js";
import { InputError } from "../errors.js";

/** Independent coordinates, one for each factor. */
export interface Product extends NormalTransform {
  readonly factors: readonly Distribution[];
}

export function product(distributions: readonly Distribution[]): Product {
  const factors = [...distributions];
  if (factors.length === 0) throw new InputError("A product needs at least one distribution.");
  return {
    factors,
    dimension: factors.length,
    normalized: true,
    draw: (rng, points) => factors.forEach((factor, j) => factor.draw(rng, [points[j]])),
    addLogDensity: (points, sum) =>
      factors.forEach((factor, j) => factor.addLogDensity([points[j]], sum)),
    fromNormals: (normals, out) =>
      factors.forEach((factor, j) => factor.fromNormal(normals[j], out[j])),
  };
}

/** The independent coordinates of a product or a lone distribution, if it is one. */
export function factorsOf(density: Density): readonly Distribution[] | undefined {
  return "family" in density ? [density as Distribution] : (density as Partial<Product>).factors;
}
