import { drawsOf, type OutputTable, type Tally } from "@is/core";
import type { CreditPlan } from "./plan.js";
import type { Portfolio } from "./portfolio.js";
import { LOSS, replayer } from "./sampler.js";
import { ShortfallSplit } from "./shortfall-split.js";

type Column = readonly [name: string, values: ArrayLike<number> | string[]];

/** Draws again each batch that has a scenario in a tail, and hands its defaults to the splits. */
function replayTails(plan: CreditPlan, tally: Tally, splits: readonly ShortfallSplit[]): void {
  const replay = replayer(plan);
  const least = Math.min(...splits.map(({ leastLoss }) => leastLoss));
  for (const [stratum, share] of (tally.layout.strata ?? [1]).entries()) {
    const batches = tally.draws.filter((batch) => batch.stratum === stratum);
    const size = batches.reduce((sum, batch) => sum + batch.size, 0);
    for (const batch of batches) {
      const losses = batch.outputs[LOSS];
      if (!losses.some((loss) => loss >= least)) continue;
      replay(batch, (row, defaulted, count) => {
        const mass = (share / size) * Math.exp(batch.logWeights[0][row]);
        for (const split of splits) split.add(losses[row], mass, defaulted, count);
      });
    }
    for (const split of splits) split.endStratum(size);
  }
}

/** One level's columns. With no split, as when the value at risk is out of reach, they are NaN. */
function levelColumns(
  { pd, loss, rows }: Portfolio,
  level: number,
  split: ShortfallSplit | null,
): Column[] {
  const values = Float64Array.from(loss, (amount, row) => (pd[row] === 1 ? amount : 0));
  const errors = new Float64Array(loss.length);
  const hits = new Float64Array(loss.length).fill(NaN);
  for (const [k, row] of rows.entries()) {
    values[row] = loss[row] * (split?.chance[k] ?? NaN);
    errors[row] = loss[row] * (split?.stdError(k) ?? NaN);
    hits[row] = split?.hits[k] ?? NaN;
  }
  return [
    [`es@${level}`, values],
    [`stdError@${level}`, errors],
    [`hits@${level}`, hits],
  ];
}

/** Each obligor's contribution to the expected loss and to each shortfall, after its labels. */
export function contributionsTable(
  plan: CreditPlan,
  tally: Tally,
  valuesAtRisk: readonly (number | null)[],
): OutputTable {
  const { portfolio, levels } = plan;
  const { pd, loss, rows, labels } = portfolio;
  const draws = drawsOf(tally, LOSS);
  const ascending = draws.values.slice().sort();
  const splits = valuesAtRisk.map((q, j) =>
    q === null ? null : new ShortfallSplit(draws, ascending, levels[j], q, rows.length),
  );
  replayTails(
    plan,
    tally,
    splits.filter((split) => split !== null),
  );

  const figures: Column[] = [
    ["obligor", pd.map((_, row) => row + 1)],
    ["pd", pd],
    ["lossOnDefault", loss],
    ["expectedLoss", loss.map((amount, row) => amount * pd[row])],
    ...levels.flatMap((level, j) => levelColumns(portfolio, level, splits[j])),
  ];
  const taken = new Set([...figures, ...labels].map(([name]) => name));
  const freeName = (name: string): string => (taken.has(name) ? freeName(`${name}_`) : name);
  const isLabel = (name: string): boolean => labels.some(([label]) => label === name);
  const [position, ...rest] = figures.map(([name, values]): Column => [
    isLabel(name) ? freeName(name) : name,
    values,
  ]);
  return Object.fromEntries([position, ...labels, ...rest]);
}
