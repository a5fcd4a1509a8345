import { InputError, scratchColumns, type Points } from "@is/math";
import type { Density } from "../contracts/density.js";
import type { Layout, Output } from "../contracts/sampler.js";
import { requireResolved } from "../proposals/collapse.js";
import { logSum } from "../proposals/log-sum.js";

/** A distribution that some of the pooled draws come from. */
export interface Source {
  readonly name: string;
  readonly density: Density;
  /** In any unit, such as a count of draws. */
  readonly share: number;
}

export interface Pool {
  /** A stratum for each source, and the output `name@target` for each target and output in turn. */
  readonly layout: Layout;
  /** Fills one column of log weights for each target. */
  weigh(points: Points, out: readonly Float64Array[]): void;
}

function requireAlike(sources: readonly Source[], targets: readonly [string, Density][]): void {
  const [first] = sources;
  const named = sources.map(({ name, density }) => [name, density] as const);
  for (const [name, { dimension }] of [...named, ...targets])
    if (dimension !== first.density.dimension)
      throw new InputError(
        `${name} has ${dimension} dimensions and ${first.name} has ${first.density.dimension}. Give them all the same.`,
      );
  for (const [name, { normalized }] of named)
    if (!normalized)
      throw new InputError(
        `${name} is not normalised, so its part in the mixture is unknown. Give its normalised density.`,
      );
}

/**
 * Weights every draw, whichever source made it, by a target over the mixture of all the sources:
 * Hesterberg (1988), (4.69). The targets are the sources themselves unless others are given.
 */
export function createPool(
  sources: readonly Source[],
  outputs: readonly Output[],
  others?: Readonly<Record<string, Density>>,
): Pool {
  const targets = others
    ? Object.entries(others)
    : sources.map(({ name, density }): [string, Density] => [name, density]);
  if (targets.length === 0)
    throw new InputError("targets is empty. Give at least one, or leave it out.", ["targets"]);
  requireAlike(sources, targets);
  for (const [, target] of targets)
    for (const { density } of sources) requireResolved(target, density);
  const total = sources.reduce((sum, { share }) => sum + share, 0);
  const strata = sources.map(({ share }) => share / total);
  const densities = [
    ...new Set([...sources.map(({ density }) => density), ...targets.map(([, target]) => target)]),
  ];
  const bounds = targets.map(([, target]) => {
    const share = strata.reduce(
      (sum, own, k) => sum + (sources[k].density === target ? own : 0),
      0,
    );
    return share > 0 ? 1 / share : undefined;
  });
  const scratch = scratchColumns(densities.length + 1);
  const sumTerms = logSum(sources.length);
  return {
    layout: {
      outputs: targets.flatMap(([target], weight) =>
        outputs.map((output) => ({
          ...output,
          name: `${output.name}@${target}`,
          weight,
          maxWeight: bounds[weight],
        })),
      ),
      normalization: targets.every(([, { normalized }]) => normalized)
        ? "normalized"
        : "unnormalized",
      strata,
      maxWeight: bounds[0],
    },
    weigh(points, out) {
      const [mixed, ...logs] = scratch(out[0].length);
      densities.forEach((density, k) => density.addLogDensity(points, logs[k].fill(0)));
      sumTerms(mixed, (k, column) => {
        const [own, logShare] = [logs[densities.indexOf(sources[k].density)], Math.log(strata[k])];
        for (let i = 0; i < column.length; i++) column[i] = own[i] + logShare;
      });
      targets.forEach(([, target], t) => {
        const [own, column] = [logs[densities.indexOf(target)], out[t]];
        for (let i = 0; i < column.length; i++) column[i] = own[i] - mixed[i];
      });
    },
  };
}
