import type { Density, Proposal } from "../src/index.js";
import { createColumns, createRng } from "../src/index.js";

export { expectClose, expectMean, expectShare } from "../../math/test/numbers.js";

export function drawn(proposal: Proposal, size: number): Float64Array[] {
  const points = createColumns(proposal.dimension, size);
  proposal.draw(createRng("draws"), points);
  return points;
}

export function logDensities(density: Density, points: ArrayLike<number>[]): Float64Array {
  const sum = new Float64Array(points[0].length);
  density.addLogDensity(
    points.map((column) => Float64Array.from(column)),
    sum,
  );
  return sum;
}
