import {
  gaussianCopula,
  InputError,
  product,
  type Distribution,
  type NormalTransform,
  type Path,
} from "@is/core";
import * as z from "zod";

/** The matrix is dense, so a draw costs the square of this. */
const MAX_CORRELATED = 1000;

/** Two names, and the correlation of their normal scores. */
export type Correlation = [string, string, number];

export const correlationSchema: z.ZodType<Correlation[]> = z.array(
  z.tuple([z.string(), z.string(), z.number().gt(-1).lt(1)]),
);

/** The columns that have a correlation, in order, and that of their normal scores. */
export type Correlations = { linked: number[]; matrix: number[][] };

export function correlationMatrix(
  entries: readonly Correlation[],
  labels: readonly string[],
  columnsOf: (name: string, path: Path) => readonly number[],
): Correlations {
  const sides = entries.map(([a, b], row) =>
    [a, b].map((name, k) => columnsOf(name, ["correlation", row, k])),
  );
  const linked = [...new Set([...new Set(sides.flat())].flat())].sort((a, b) => a - b);
  if (linked.length > MAX_CORRELATED) {
    const message = `${linked.length} inputs are correlated, and the limit is ${MAX_CORRELATED}. Write the dependence as a shared factor under define.`;
    throw new InputError(message, ["correlation"]);
  }
  const position = new Map(linked.map((column, k) => [column, k]));
  const stated = linked.map(() => new Map<number, number>());
  entries.forEach(([a, b, value], row) => {
    const refuse = (message: string): never => {
      throw new InputError(message, ["correlation", row]);
    };
    const [left, right] = sides[row];
    if (left.length === 1 && right.length === 1 && left[0] === right[0])
      refuse(`${a} is paired with itself. Name two different variables.`);
    if (left.length > 1 && right.length > 1 && a !== b)
      refuse(
        `${a} and ${b} are both vectors. Pair their elements, as in ["${a}[1]", "${b}[1]", ${value}].`,
      );
    for (const i of left) {
      for (const j of right) {
        if (i === j) continue;
        const partners = stated[position.get(Math.min(i, j))!];
        const earlier = partners.get(Math.max(i, j)) ?? value;
        if (earlier !== value)
          refuse(
            `${labels[i]} and ${labels[j]} have two correlations, ${earlier} and ${value}. Keep one.`,
          );
        partners.set(Math.max(i, j), value);
      }
    }
  });
  const matrix = linked.map((i, row) =>
    linked.map((j, column) =>
      i === j ? 1 : (stated[Math.min(row, column)].get(Math.max(i, j)) ?? 0),
    ),
  );
  return { linked, matrix };
}

const pick = <Item>(items: readonly Item[], columns: readonly number[]): Item[] =>
  columns.map((j) => items[j]);

/** Independent groups of columns, each with its own joint distribution. */
function interleave(
  groups: readonly { columns: readonly number[]; joint: NormalTransform }[],
): NormalTransform {
  if (groups.length === 1 && groups[0].columns.length === 1) return groups[0].joint;
  return {
    dimension: groups.reduce((sum, { columns }) => sum + columns.length, 0),
    normalized: true,
    marginal: (kept) =>
      interleave(
        groups.flatMap(({ columns, joint }) => {
          const position = new Map(kept.map((j, k) => [j, k]));
          const own = [...columns.keys()].filter((k) => position.has(columns[k]));
          if (own.length === 0) return [];
          // The marginals of a copula and of a product are of the same kinds.
          const part =
            own.length === columns.length ? joint : (joint.marginal!(own) as NormalTransform);
          return [{ columns: own.map((k) => position.get(columns[k])!), joint: part }];
        }),
      ),
    draw(rng, points) {
      for (const { columns, joint } of groups) joint.draw(rng, pick(points, columns));
    },
    addLogDensity(points, sum) {
      for (const { columns, joint } of groups) joint.addLogDensity(pick(points, columns), sum);
    },
    fromNormals(normals, out) {
      for (const { columns, joint } of groups)
        joint.fromNormals(pick(normals, columns), pick(out, columns));
    },
  };
}

/** Joins marginals by a Gaussian copula. Uncorrelated columns stay out of it. */
export function correlate(
  marginals: readonly Distribution[],
  { linked, matrix }: Correlations,
): NormalTransform {
  if (linked.length === 0) return product(marginals);
  const free = [...marginals.keys()].filter((column) => !linked.includes(column));
  const copula = gaussianCopula(pick(marginals, linked), matrix);
  if (free.length === 0) return copula;
  return interleave([
    { columns: linked, joint: copula },
    { columns: free, joint: product(pick(marginals, free)) },
  ]);
}
