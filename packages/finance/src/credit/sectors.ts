import { InputError, suggest, within, type Table } from "@is/core";
import { cholesky } from "@is/math";
import { findColumn, fractions, portfolioError } from "./columns.js";
import type { Correlations } from "./input.js";
import type { Dependence, Loading } from "./loadings.js";

const MOST_SECTORS = 500;

const CORRELATION_COLUMNS = ["asset correlation", "correlation", "rho"];

type Pairs = Exclude<Correlations["sectorCorrelation"], number | undefined>;

/** A sector typed in two ways must not become two: that would diversify the risk away. */
function sectorKey(name: string): string {
  return name.normalize("NFKC").trim().toLowerCase().replace(/\s+/g, " ").replace(/\.$/, "");
}

function sectorsOf(table: Table, column: string): string[] {
  const sectors = table.texts(column).map(sectorKey);
  const empty = sectors.indexOf("");
  if (empty < 0) return sectors;
  throw portfolioError(`${table.place(empty, column)} is empty. Give every obligor a sector.`);
}

function indexOfSector(names: readonly string[], name: string): number {
  const index = names.indexOf(sectorKey(name));
  if (index >= 0) return index;
  throw new InputError(`The portfolio has no sector "${name}". ${suggest(name, names)}`);
}

function correlationMatrix(names: readonly string[], pairs: Pairs): number[][] {
  const matrix = names.map((_, i) => names.map((__, j): number => (i === j ? 1 : 0)));
  const seen = new Set<number>();
  for (const [at, [a, b, value]] of pairs.entries()) {
    const [i, j] = [a, b].map((name) => within([at], () => indexOfSector(names, String(name))));
    const pair = Math.min(i, j) * names.length + Math.max(i, j);
    if (i === j || seen.has(pair))
      throw new InputError(`Give each pair of different sectors once; got ${a} and ${b}.`, [at]);
    seen.add(pair);
    matrix[i][j] = matrix[j][i] = value;
  }
  return matrix;
}

function choleskyRows(correlations: number[][]): Loading[][] {
  const rows = cholesky(correlations);
  if (rows.length < correlations.length)
    throw new InputError(
      "These correlations contradict one another: their matrix, with 0 for each pair left out, " +
        "is not positive definite. Weaken them, or give the missing pairs.",
    );
  return rows.map((row) => row.map((value, factor) => ({ factor, value })));
}

/** Each sector's factor as a combination of independent factors, of variance 1. */
function sectorFactors(names: readonly string[], between: number | Pairs): Loading[][] {
  if (typeof between !== "number") return choleskyRows(correlationMatrix(names, between));
  if (between === 1 || names.length === 1) return names.map(() => [{ factor: 0, value: 1 }]);
  // One shared factor keeps the rows sparse, which a Cholesky factor would not.
  return names.map((_, factor) => [
    { factor, value: Math.sqrt(1 - between) },
    { factor: names.length, value: Math.sqrt(between) },
  ]);
}

function correlationsBySector(
  given: Readonly<Record<string, number>>,
  names: readonly string[],
): number[] {
  const byKey = new Map<string, number>();
  for (const [name, value] of Object.entries(given)) {
    const key = names[within([name], () => indexOfSector(names, name))];
    if (byKey.has(key))
      throw new InputError(`The sector "${key}" is given twice, spelt in two ways. Keep one.`, [
        name,
      ]);
    byKey.set(key, value);
  }
  return names.map((name) => {
    const value = byKey.get(name);
    if (value !== undefined) return value;
    throw new InputError(
      `The sector "${name}" has no asset correlation. Give one for each sector.`,
    );
  });
}

/** Loadings from sectors: an obligor of asset correlation ρ loads √ρ on its sector's factor. */
export function sectorDependence(table: Table, correlations: Correlations): Dependence {
  const { assetCorrelation: given, sectorCorrelation } = correlations;
  const sectorColumn = findColumn(table, "sector");
  const column = findColumn(table, ...CORRELATION_COLUMNS);
  if (column === undefined && given === undefined)
    throw portfolioError(
      `${table.source} does not say how defaults depend on one another. Add loadings f1, f2, …, ` +
        'a column "asset correlation", or the field assetCorrelation (0 for no common factor).',
    );
  if (column !== undefined && given !== undefined)
    throw new InputError(`${table.source} has a column "${column}" too. Keep one of the two.`, [
      "assetCorrelation",
    ]);
  if (sectorColumn === undefined && (sectorCorrelation !== undefined || typeof given === "object"))
    throw portfolioError(
      `Correlations are given by sector, but ${table.source} has no column "sector". Add it.`,
    );

  const sectors = sectorColumn === undefined ? null : sectorsOf(table, sectorColumn);
  const names = sectors ? [...new Set(sectors)].sort() : [""];
  if (names.length > MOST_SECTORS)
    throw portfolioError(
      `${table.source} has ${names.length} sectors; the limit is ${MOST_SECTORS}. Merge some.`,
    );
  const indices = new Map(names.map((name, index) => [name, index]));
  const factors = within(["sectorCorrelation"], () => sectorFactors(names, sectorCorrelation ?? 0));
  const byRow = column === undefined ? null : fractions(table, column, "an asset correlation");
  const bySector =
    typeof given === "object"
      ? within(["assetCorrelation"], () => correlationsBySector(given, names))
      : names.map(() => given ?? 0);
  const isAssumed = names.length > 1 && sectorCorrelation === undefined;
  return {
    columns: column === undefined ? [] : [column],
    notes: isAssumed
      ? [
          `The ${names.length} sectors' factors are taken as independent. If they move together, set sectorCorrelation: the tail is then heavier.`,
        ]
      : [],
    loadingsOf(row) {
      const sector = indices.get(sectors?.[row] ?? "") ?? 0;
      const scale = Math.sqrt(byRow ? byRow[row] : bySector[sector]);
      return factors[sector].map(({ factor, value }) => ({ factor, value: scale * value }));
    },
  };
}
