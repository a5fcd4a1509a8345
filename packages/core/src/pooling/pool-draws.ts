import { BATCH_SIZE, createColumns, InputError, within, type Path } from "@is/math";
import type { Density } from "../contracts/density.js";
import { tailLength } from "../diagnostics/pareto.js";
import { TallyBuilder } from "../tally/builder.js";
import { requireRoom } from "../tally/draws.js";
import { weightColumnsOf } from "../tally/layout.js";
import type { Tally } from "../tally/tally.js";
import { createPool } from "./pool.js";

/** Independent draws from one distribution, and what was computed from them. */
export interface DrawnSample {
  /** The normalised density that the draws came from. */
  readonly distribution: Density;
  /** One column for each coordinate. */
  readonly points: readonly ArrayLike<number>[];
  readonly outputs: Readonly<Record<string, ArrayLike<number>>>;
}

function finiteColumn(given: ArrayLike<number>, size: number, path: Path): Float64Array {
  if (given.length !== size)
    throw new InputError(
      `There are ${given.length} values for ${size} draws. Give one each.`,
      path,
    );
  for (let i = 0; i < size; i++)
    if (!Number.isFinite(given[i]))
      throw new InputError(`The value is ${given[i]}. Give a finite number.`, [...path, i]);
  return given instanceof Float64Array ? given : Float64Array.from(given);
}

function checkedSample({ distribution, points, outputs }: DrawnSample, names: readonly string[]) {
  if (points.length !== distribution.dimension) {
    const message = `There are ${points.length} columns for ${distribution.dimension} dimensions. Give one column for each.`;
    throw new InputError(message, ["points"]);
  }
  const size = points[0].length;
  if (!(size >= 2))
    throw new InputError("An error bar needs a column of at least 2 draws.", ["points", 0]);
  const own = Object.keys(outputs);
  if (own.length !== names.length || !names.every((name) => own.includes(name))) {
    const message = `The outputs are ${own.join(", ")}, and the first sample's are ${names.join(", ")}. Give every sample the same.`;
    throw new InputError(message, ["outputs"]);
  }
  const columns = points.map((column, j) => finiteColumn(column, size, ["points", j]));
  const logDensity = new Float64Array(size);
  distribution.addLogDensity(columns, logDensity);
  const row = logDensity.findIndex((log) => !Number.isFinite(log));
  if (row >= 0) {
    const message = `Draw ${row} has log density ${logDensity[row]} under its own distribution. Name the distribution that made these draws.`;
    throw new InputError(message, ["distribution"]);
  }
  const values = names.map((name) => finiteColumn(outputs[name], size, ["outputs", name]));
  return { size, columns, values };
}

/**
 * Pools samples that you already have into a tally with the outputs `output@target`, for any
 * estimator. Each sample is a stratum, so its size must not have depended on its values.
 */
export function poolDraws(options: {
  readonly samples: Readonly<Record<string, DrawnSample>>;
  /** The densities to answer for. The default is the samples' own distributions. */
  readonly targets?: Readonly<Record<string, Density>>;
}): Tally {
  const entries = Object.entries(options.samples);
  const names = Object.keys(entries[0]?.[1].outputs ?? {});
  if (names.length === 0)
    throw new InputError("Give at least one sample, with at least one output.", ["samples"]);
  const samples = entries.map(([name, sample]) =>
    within(["samples", name], () => checkedSample(sample, names)),
  );
  const pool = createPool(
    entries.map(([name, { distribution }], k) => ({
      name,
      density: distribution,
      share: samples[k].size,
    })),
    names.map((name) => ({ name })),
    options.targets,
  );
  const layout = { ...pool.layout, keepDraws: true };
  const count = samples.reduce((sum, { size }) => sum + size, 0);
  requireRoom(layout, count);
  const builder = new TallyBuilder(layout, tailLength(count) + 1);
  const weights = createColumns(weightColumnsOf(layout), BATCH_SIZE);
  for (const [stratum, { size: total, columns, values }] of samples.entries())
    for (let start = 0; start < total; start += BATCH_SIZE) {
      const size = Math.min(BATCH_SIZE, total - start);
      const piece = (column: Float64Array): Float64Array => column.subarray(start, start + size);
      const logWeights = weights.map((column) => column.subarray(0, size));
      pool.weigh(columns.map(piece), logWeights);
      builder.add({ size, stratum, logWeights, outputs: weights.flatMap(() => values.map(piece)) });
    }
  return builder.take();
}
