import {
  InputError,
  LOG_HALF,
  normalQuantileOfLog,
  scratchColumns,
  type Matrix,
  type Points,
} from "@is/math";
import type { Distribution, NormalTransform } from "../../contracts/density.js";
import { product } from "../../proposals/product.js";
import { asLifted } from "../lifting/define.js";
import type { Lifted } from "../lifting/definition.js";
import { Factor, submatrix } from "./factor.js";

/** The score given to a point whose tail probability is 0 even in logs. */
const FARTHEST_SCORE = 39;

/** Φ⁻¹(F(x)), from the nearer tail. An end of the support counts as the nearest point inside. */
function normalScore(marginal: Lifted, value: number): number {
  const [least, greatest] = marginal.drawable();
  const x = Math.min(Math.max(value, least), greatest);
  const logBelow = marginal.logTail(x, false);
  const z =
    logBelow < LOG_HALF
      ? normalQuantileOfLog(logBelow)
      : -normalQuantileOfLog(marginal.logTail(x, true));
  return Math.abs(z) < 1e100 ? z : Math.sign(z) * FARTHEST_SCORE;
}

function requireCorrelations(correlation: Matrix): void {
  correlation.forEach((row, i) =>
    row.forEach((entry, j) => {
      if (i === j ? Math.abs(entry - 1) <= 1e-12 : Math.abs(entry) < 1) return;
      const wanted = i === j ? "1" : "strictly between -1 and 1";
      const message = `correlation[${i}][${j}] must be ${wanted}; got ${entry}.`;
      throw new InputError(message, ["correlation", i, j]);
    }),
  );
}

/**
 * Joins marginals so that their normal scores have the given correlation matrix. A correlated
 * discrete marginal can be drawn, but the joint density is then an integral, and is refused.
 */
export function gaussianCopula(
  marginals: readonly Distribution[],
  correlation: Matrix,
): NormalTransform {
  const dimension = marginals.length;
  if (dimension === 0)
    throw new InputError("marginals is empty. Give at least one.", ["marginals"]);
  if (Array.isArray(correlation) && correlation.every(Array.isArray))
    requireCorrelations(correlation);
  const factor = new Factor("correlation", correlation, dimension);
  const linked = marginals.map((marginal, j) =>
    correlation[j].some((entry, k) => k !== j && entry !== 0) ? asLifted(marginal) : undefined,
  );
  const linkedDiscrete = linked.findIndex((marginal) => marginal?.discrete);
  const origin = marginals.map(() => 0);
  const scratch = scratchColumns(dimension);

  function fromNormals(normals: Points, out: Points): void {
    factor.colour(normals, out);
    marginals.forEach((marginal, j) => marginal.fromNormal(out[j], out[j]));
  }

  return {
    dimension,
    normalized: true,
    fromNormals,
    marginal: (kept) =>
      kept.length === 1
        ? product([marginals[kept[0]]])
        : gaussianCopula(
            kept.map((j) => marginals[j]),
            submatrix(correlation, kept),
          ),
    draw(rng, points) {
      for (const column of points) rng.fillNormal(column);
      fromNormals(points, points);
    },
    addLogDensity(points, sum) {
      if (linkedDiscrete >= 0) {
        throw new InputError(
          `Variable ${linkedDiscrete + 1} (${marginals[linkedDiscrete].family}) is discrete and correlated, so the joint density has no closed form. ` +
            "Remove its correlations, or use a method that works on normal scores.",
          ["correlation"],
        );
      }
      // The copula's density is that of the scores, correlated, over that of the scores, independent.
      const scores = scratch(points[0].length);
      marginals.forEach((marginal, j) => {
        const [column, score, lifted] = [points[j], scores[j], linked[j]];
        marginal.addLogDensity([column], sum);
        if (!lifted) return void score.fill(0);
        for (let i = 0; i < column.length; i++) {
          score[i] = normalScore(lifted, column[i]);
          sum[i] += 0.5 * score[i] * score[i];
        }
      });
      const squares = factor.squaredDistances(scores, origin);
      for (let i = 0; i < squares.length; i++) sum[i] -= 0.5 * squares[i] + factor.logDeterminant;
    },
  };
}
