import { InputError, scratchColumns } from "@is/math";
import { requireKnownOptions, solveSampler, type EstimatorRun } from "../by-name/estimate.js";
import { liftFunctions, type PointFunctions } from "../by-name/point-functions.js";
import type { Density, Proposal } from "../contracts/density.js";
import type { Result } from "../contracts/estimate.js";
import type { Sampler } from "../contracts/sampler.js";
import { requireKnown } from "../suggest.js";
import { createPool } from "./pool.js";

export interface Polysampling<Dimension extends number>
  extends EstimatorRun, PointFunctions<Dimension, string> {
  /** The distributions to draw from, by name. */
  readonly distributions: Readonly<Record<string, Proposal & { readonly dimension: Dimension }>>;
  /** Each distribution's part of the draws, in any unit. The default is equal parts. */
  readonly shares?: Readonly<Record<string, number>>;
  /** The densities to answer for. The default is the distributions themselves. */
  readonly targets?: Readonly<Record<string, Density>>;
}

function checkedShares(names: string[], shares: Readonly<Record<string, number>>): number[] {
  const given = new Map(Object.entries(shares));
  requireKnown(shares, names, "distribution", ["shares"]);
  return names.map((name) => {
    const share = given.get(name);
    if (share !== undefined && share > 0 && share < Infinity) return share;
    const message = `The share of ${name} is ${share ?? "missing"}. Give a finite number above 0.`;
    throw new InputError(message, ["shares", name]);
  });
}

/**
 * Draws from several distributions, and answers for each target from all the draws, as
 * `estimates["output@target"]` (Hesterberg 1988, §4.4.3). Each draw is evaluated once.
 */
export function polysample<Dimension extends number>(options: Polysampling<Dimension>): Result {
  requireKnownOptions(options, ["distributions", "shares", "targets"]);
  const names = Object.keys(options.distributions);
  const proposals = Object.values(options.distributions);
  if (names.length === 0)
    throw new InputError("Give at least one distribution.", ["distributions"]);
  const shares = options.shares ? checkedShares(names, options.shares) : names.map(() => 1);
  const { dimension } = proposals[0];
  const { outputs, evaluate } = liftFunctions<Dimension, string>(dimension, options);
  const pool = createPool(
    names.map((name, k) => ({ name, density: proposals[k], share: shares[k] })),
    outputs,
    options.targets,
  );
  const columns = scratchColumns(dimension);
  const sampler: Sampler = {
    ...pool.layout,
    cost: 20 * (dimension * names.length + pool.layout.outputs.length),
    sample(rng, batch) {
      const points = columns(batch.size);
      proposals[batch.stratum].draw(rng, points);
      pool.weigh(points, batch.logWeights);
      evaluate(points, batch.outputs);
      for (let j = outputs.length; j < batch.outputs.length; j++)
        batch.outputs[j].set(batch.outputs[j % outputs.length]);
    },
  };
  return solveSampler(sampler, { name: "core/polysample", method: "pooled samples" }, options);
}
