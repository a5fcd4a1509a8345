import { scratchColumns, type Points } from "@is/core";
import type { Variables } from "@is/variables";

/** Independent coordinates of a model: for each input, either itself or a normal score behind it. */
export interface Coordinates {
  readonly isScore: readonly boolean[];
  /** The coordinates at standard normal points. */
  readonly fromNormals: (normals: Points) => Points;
  /** The model's inputs at these coordinates. */
  readonly toPoints: (coordinates: Points) => Points;
}

/** Correlated inputs become scores, and so do the columns that `isWanted` picks. */
export function coordinatesOf(
  variables: Variables,
  isWanted: (column: number) => boolean = () => false,
): Coordinates {
  const { joint, marginals } = variables;
  const linked = new Set(variables.correlations().linked);
  const isScore = marginals.map((_, j) => linked.has(j) || isWanted(j));
  const scores = [...isScore.keys()].filter((j) => isScore[j]);
  const [scratch, zeros] = [scratchColumns(marginals.length), scratchColumns(1)];
  return {
    isScore,
    fromNormals: (normals) =>
      normals.map((column, j) => {
        if (isScore[j]) return column;
        const values = new Float64Array(column.length);
        marginals[j].fromNormal(column, values);
        return values;
      }),
    toPoints(coordinates) {
      if (scores.length === 0) return coordinates;
      const size = coordinates[0].length;
      const [points, [zero]] = [scratch(size), zeros(size)];
      const normals = coordinates.map((column, j) => (isScore[j] ? column : zero));
      if (linked.size > 0) joint.fromNormals(normals, points);
      else for (const j of scores) marginals[j].fromNormal(normals[j], points[j]);
      return coordinates.map((column, j) => (isScore[j] ? points[j] : column));
    },
  };
}
