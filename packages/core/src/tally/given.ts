import { InputError, within } from "@is/math";
import type { Batch, Layout, Normalization } from "../contracts/sampler.js";
import { tailLength } from "../diagnostics/pareto.js";
import { largestLogWeight } from "../numbers.js";
import { TallyBuilder } from "./builder.js";
import { requireRoom } from "./draws.js";
import { groupDraws, type Grouping, type Labels } from "./grouping.js";
import type { Tally } from "./tally.js";

/** Weighted draws that were made elsewhere. */
export interface WeightedSample {
  /** −∞ is a weight of 0. */
  readonly logWeights: ArrayLike<number>;
  readonly outputs: Readonly<Record<string, ArrayLike<number>>>;
  /** Log weights for those outputs that have their own, by the output's name. */
  readonly ownLogWeights?: Readonly<Record<string, ArrayLike<number>>>;
  /** The default is `unnormalized`. */
  readonly normalization?: Normalization;
  /** A bound that none of the shared weights could have passed, such as 1/λ under a defensive share λ. */
  readonly maxWeight?: number;
  /** For strata whose sizes were fixed in advance. The weights must already allow for those sizes. */
  readonly stratum?: Labels;
  /** For draws that are independent only between blocks of one size, as quasi-random replicates are. */
  readonly block?: Labels;
}

/** Written weights are rounded, so they may pass their bound by this much, in logs. */
const BOUND_SLACK = 1e-4;

function column(values: ArrayLike<number>, size: number): Float64Array {
  if (values.length !== size)
    throw new InputError(
      `There are ${values.length} values and ${size} weights. Give one of each for every draw.`,
    );
  if (values instanceof Float64Array) return values;
  return Float64Array.from(values, (value) => (typeof value === "number" ? value : NaN));
}

function checkedWeights(
  given: ArrayLike<number>,
  size: number,
  maxWeight = Infinity,
): Float64Array {
  const logWeights = column(given, size);
  const largest = largestLogWeight(given, []);
  const bound = Math.log(maxWeight) + BOUND_SLACK;
  const over = logWeights.findIndex((log) => !(log <= bound));
  if (over >= 0)
    throw new InputError(
      `The weight is ${Math.exp(logWeights[over])}, above the maxWeight of ${maxWeight}. Correct or drop that bound.`,
      [over],
    );
  if (largest > -Infinity) return logWeights;
  throw new InputError(
    "No draw has a weight above 0, so the target has no support here. Use a proposal that overlaps it.",
  );
}

function checkedOutput(given: ArrayLike<number>, logWeights: Float64Array): Float64Array {
  const values = column(given, logWeights.length);
  const row = values.findIndex((value, i) => !Number.isFinite(value) && logWeights[i] > -Infinity);
  if (row < 0) return values;
  throw new InputError(`The value is ${given[row]}. Give a finite number.`, [row]);
}

function cut(
  { batches, places }: Grouping,
  logWeights: Float64Array[],
  outputs: Float64Array[],
): Batch[] {
  const arrange = (values: Float64Array): Float64Array => {
    if (!places) return values;
    const moved = new Float64Array(values.length);
    for (let row = 0; row < values.length; row++) moved[places[row]] = values[row];
    return moved;
  };
  const [allWeights, allOutputs] = [logWeights.map(arrange), outputs.map(arrange)];
  let end = 0;
  return batches.map(({ size, stratum }) => {
    end += size;
    const part = (values: Float64Array): Float64Array => values.subarray(end - size, end);
    return { size, stratum, logWeights: allWeights.map(part), outputs: allOutputs.map(part) };
  });
}

/**
 * The tally of draws that you already have, for any estimator. It shares your arrays, unless the
 * draws of a stratum or block lie apart and must be brought together.
 */
export function tallyDraws(sample: WeightedSample): Tally {
  const { normalization = "unnormalized", maxWeight } = sample;
  const size = sample.logWeights.length;
  const entries = Object.entries(sample.outputs);
  if (entries.length === 0) throw new InputError("Give at least one output.", ["outputs"]);
  const own = new Map(Object.entries(sample.ownLogWeights ?? {}));
  for (const name of own.keys())
    if (!Object.hasOwn(sample.outputs, name))
      throw new InputError(`There is no output "${name}". Add it, or drop its weights.`, [
        "ownLogWeights",
        name,
      ]);

  // The shared weights come first, if any output uses them: diagnostics describe the first column.
  const owners = [...(own.size < entries.length ? [undefined] : []), ...own.keys()];
  const outputs = entries.map(([name]) =>
    own.has(name) ? { name, weight: owners.indexOf(name) } : { name },
  );
  requireRoom({ outputs, normalization, keepDraws: true }, size);
  const logWeights = owners.map((name) =>
    name === undefined
      ? within(["logWeights"], () => checkedWeights(sample.logWeights, size, maxWeight))
      : within(["ownLogWeights", name], () => checkedWeights(own.get(name) ?? [], size)),
  );
  const values = entries.map(([name, given], j) =>
    within(["outputs", name], () => checkedOutput(given, logWeights[outputs[j].weight ?? 0])),
  );

  const grouping = groupDraws(size, sample.stratum, sample.block);
  const { strata, blockSize } = grouping;
  const layout: Layout = {
    outputs,
    normalization,
    maxWeight: owners[0] === undefined ? maxWeight : undefined,
    strata,
    blockSize,
  };
  const draws = cut(grouping, logWeights, values);
  const builder = new TallyBuilder(layout, tailLength(size) + 1);
  for (const batch of draws) builder.add(batch);
  return { ...builder.take(), layout: { ...builder.layout, keepDraws: true }, draws };
}
