import type { OutputTable } from "../contracts/estimate.js";
import { joined } from "../tally/draws.js";
import { sharesOf } from "../tally/layout.js";
import type { Tally } from "../tally/tally.js";

/** The table's own columns, which readers find in any letter case. */
const RESERVED = /^\s*(logWeight(@.*)?|stratum|block)\s*$/is;

/** The outputs that users see, each under a column name that is not reserved or taken. */
function visibleOutputs({ layout }: Tally): { name: string; index: number; weight: number }[] {
  const taken = new Set(layout.outputs.map(({ name }) => name));
  return layout.outputs.flatMap(({ name, weight = 0 }, index) => {
    if (name.startsWith("\0")) return [];
    let free = name;
    if (RESERVED.test(name)) while (taken.has(free)) free = `output ${free}`;
    taken.add(free);
    return [{ name: free, index, weight }];
  });
}

/** For each stratum, its share over its share of the draws: what makes a plain mean of rows right. */
function stratumFactors({ layout, outputs, count }: Tally): number[] {
  return sharesOf(layout).map((share, h) => (share * count) / outputs[0].strata[h].count);
}

/** What a reader must know of the draws that their table does not say. */
export function describeDraws(tally: Tally): Record<string, unknown> {
  const { normalization, maxWeight } = tally.layout;
  const factor = stratumFactors(tally).reduce((most, one) => Math.max(most, one));
  return {
    outputs: visibleOutputs(tally).map(({ name }) => name),
    normalized: normalization === "partial" ? normalization : normalization === "normalized",
    ...(maxWeight !== undefined && factor < Infinity && { maxWeight: maxWeight * factor }),
  };
}

/**
 * A tally's kept draws, one a row: `logWeight`, the outputs, `logWeight@NAME` for an output with
 * weights of its own, and `stratum` and `block` (both from 1) where the draws have them.
 */
export function drawsTable(tally: Tally): OutputTable {
  const { strata = [1], blockSize } = tally.layout;
  const shifts = stratumFactors(tally).map(Math.log);
  const logWeights = tally.weightTails.map((_, column) =>
    joined(tally, (batch) => {
      const shift = shifts[batch.stratum];
      return shift === 0
        ? batch.logWeights[column]
        : batch.logWeights[column].map((log) => log + shift);
    }),
  );
  const columns = new Map([["logWeight", logWeights[0]]]);
  for (const { name, index, weight } of visibleOutputs(tally)) {
    const values = joined(tally, (batch) => batch.outputs[index]);
    // An output need not be defined where the weight is 0, and adds nothing there.
    const isBlank = (value: number, row: number): boolean =>
      logWeights[weight][row] === -Infinity && !Number.isFinite(value);
    columns.set(
      name,
      values.some(isBlank) ? values.map((v, row) => (isBlank(v, row) ? 0 : v)) : values,
    );
    if (weight > 0) columns.set(`logWeight@${name}`, logWeights[weight]);
  }
  if (strata.length > 1)
    columns.set(
      "stratum",
      joined(tally, ({ size, stratum }) => new Float64Array(size).fill(stratum + 1)),
    );
  if (blockSize !== undefined)
    columns.set(
      "block",
      new Float64Array(tally.count).map((_, row) => Math.floor(row / blockSize) + 1),
    );
  return Object.fromEntries(columns);
}
