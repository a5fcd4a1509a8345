// The experiments behind Hesterberg's tables 2.2, 6.1 and 6.5: 40 draws each, in fixed allocations.
import {
  chunkRunner,
  drawsOf,
  importanceSampler,
  mixture,
  tallyDraws,
  type Distribution,
  type Tally,
} from "@is/core";
import { meanOf } from "../replicate.js";
import type { Cell, Run, Truth } from "../table.js";
import { valueOf } from "./estimators.js";
import { QUANTITIES, standard, type Quantity } from "./gaussian-tail.js";

export const DRAWS = 40;
const EXPERIMENTS = 16_000;
/** The square of a rounding error, where an estimate is exact. */
const ROUNDING = 1e-24;

/** The paper fits the regression's slope to all draws; `stratified` fits it within strata. */
type Method = "integration" | "ratio" | "regression" | "stratified";

/** A printed mean square error and the true one, with its standard error if it was simulated. */
export type Row = readonly [
  Quantity,
  Method,
  printed: string | null,
  truth: number,
  error?: number,
];

export interface Design {
  readonly name: string;
  readonly allocation: readonly (readonly [draws: number, from: Distribution])[];
  /** The bound on each cell's relative standard error. */
  readonly precision: number;
  readonly rows: readonly Row[];
}

const STRATIFIED_NOTE =
  "Not in the paper: our regression on a mixture's own tally, which fits its slope within strata.";

/** The same draws as one sample. Allocations are proportional, so only the slope changes. */
function withoutStrata(tally: Tally): Tally {
  if (tally.outputs[0].strata.length === 1) return tally;
  const draws = tally.layout.outputs.map((_, j) => drawsOf(tally, j));
  return tallyDraws({
    logWeights: draws[0].logWeights,
    outputs: Object.fromEntries(tally.layout.outputs.map(({ name }, j) => [name, draws[j].values])),
    normalization: "normalized",
  });
}

function truthOf([, , , value, stdError]: Row): Truth {
  if (stdError) return { value, stdError, how: "NumPy, 200,000 experiments" };
  return { value, how: value === 0 ? "the estimate is exact" : "quadrature or closed form" };
}

/** Runs a design's experiments, and gives a cell for each of its rows. */
export function meanSquareErrors(design: Design, { seed, work }: Run): Cell[] {
  const { name, allocation, precision, rows } = design;
  const quantities = [...new Set(rows.map(([quantity]) => quantity))];
  const sampler = importanceSampler({
    target: standard,
    proposal: mixture(allocation.map(([share, proposal]) => ({ share, proposal }))),
    outputs: quantities.map((quantity) => ({ name: quantity })),
    evaluate: ([x], out) => quantities.forEach((q, j) => out[j].set(x.map(QUANTITIES[q].at))),
  });
  const runChunk = chunkRunner({ ...sampler, keepDraws: true }, `${seed}/${name}`);
  const counts = allocation.map(([draws]) => draws);
  const squares = rows.map((): number[] => []);
  for (let index = 0; index < work(EXPERIMENTS); index++) {
    const stratified = runChunk({ index, counts });
    const pooled = withoutStrata(stratified);
    for (const [r, [quantity, method]] of rows.entries()) {
      const tally = method === "regression" ? pooled : stratified;
      const estimator = method === "stratified" ? "regression" : method;
      const value = valueOf(tally, quantities.indexOf(quantity), estimator);
      squares[r].push((value - QUANTITIES[quantity].mean) ** 2);
    }
  }
  return rows.map((row, r) => {
    const [quantity, method, printed, truth] = row;
    const isOurs = method === "stratified";
    return {
      label: `${name}: ${quantity}, ${isOurs ? "regression in strata" : method}`,
      printed,
      truth: truthOf(row),
      ours: meanOf(squares[r]),
      mostError: precision * truth,
      rounding: ROUNDING,
      note: isOurs ? STRATIFIED_NOTE : undefined,
    };
  });
}
