import type { Density, Proposal } from "../contracts/density.js";
import type { PointSampler } from "../contracts/sampler.js";
import { InputError, within } from "@is/math";
import { requireResolved } from "../proposals/collapse.js";
import { logWeights } from "../proposals/log-weights.js";
import { weightColumnsOf } from "../tally/layout.js";
import { append, leadingOutputs } from "./append.js";

interface Scenario {
  readonly name: string;
  /** A normalised density. */
  readonly target: Density;
  /** Its probability of points that the sampler's own target rules out. The default is 0. */
  readonly uncovered?: number;
}

export interface Scenarios {
  /** The distribution that the sampler's weights lead to. */
  readonly target: Proposal;
  readonly scenarios: readonly Scenario[];
  /** How many of the sampler's outputs to reweight, from the first. The default is all. */
  readonly outputs?: number;
}

/** Adds each output under each other target, as `OUTPUT@NAME` (Hesterberg 1988, §4.4). */
export function withScenarios(sampler: PointSampler, options: Scenarios): PointSampler {
  const { target, scenarios } = options;
  const sources = leadingOutputs(sampler, options.outputs);
  const ratios = scenarios.map(({ name, target: other }) => {
    if (!other.normalized || other.dimension !== target.dimension) {
      const message = `Give a normalised density of ${target.dimension} dimensions, like the target.`;
      throw new InputError(message, ["scenarios", name]);
    }
    within(["scenarios", name], () => requireResolved(other, target));
    return logWeights(other, target);
  });
  const first = weightColumnsOf(sampler);
  const outputs = scenarios.flatMap(({ name, uncovered = 0 }, s) =>
    sources.map((output) => ({
      ...output,
      name: `${output.name}@${name}`,
      weight: first + s,
      scenario: { uncovered },
    })),
  );
  return append(sampler, outputs, 20 * scenarios.length, (points, batch, added) => {
    const [base] = batch.logWeights;
    ratios.forEach((ratio, s) => {
      const column = added.logWeights[s];
      ratio(points, column);
      for (let i = 0; i < base.length; i++)
        column[i] = base[i] === -Infinity ? -Infinity : column[i] + base[i];
    });
    added.outputs.forEach((column, k) => column.set(batch.outputs[k % sources.length]));
  });
}
