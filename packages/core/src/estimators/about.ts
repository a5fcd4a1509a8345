import { scratchColumns } from "@is/math";
import type { Estimator } from "../contracts/estimator.js";
import type { Output } from "../contracts/sampler.js";
import { tailLength } from "../diagnostics/pareto.js";
import { requireFinite } from "../numbers.js";
import { TallyBuilder } from "../tally/builder.js";
import { requireDraws } from "../tally/draws.js";
import { maxWeightOf } from "../tally/layout.js";
import type { Tally } from "../tally/tally.js";
import { unscaled } from "./from-fit.js";
import { integration } from "./linear.js";

/** The tally of f(output) − `less` as the only output. `range` bounds f. */
export function tallyOfFunction(
  tally: Tally,
  output: number,
  f: (value: number) => number,
  { less, range, keepDraws }: Pick<Output, "range"> & { less: number; keepDraws: boolean },
): Tally {
  const { name, weight = 0, scenario } = tally.layout.outputs[output];
  const outputs = [
    { name, scenario, range: range && ([range[0] - less, range[1] - less] as const) },
  ];
  const layout = {
    ...tally.layout,
    outputs,
    maxWeight: maxWeightOf(tally.layout, output),
    keepDraws,
  };
  const builder = new TallyBuilder(layout, tailLength(tally.count) + 1);
  const room = scratchColumns(1);
  for (const batch of tally.draws) {
    const { size, stratum } = batch;
    const [logWeights, values] = [batch.logWeights[weight], batch.outputs[output]];
    const [terms] = room(size);
    for (let i = 0; i < size; i++) terms[i] = logWeights[i] > -Infinity ? f(values[i]) - less : 0;
    builder.add({ size, stratum, logWeights: [logWeights], outputs: [terms] });
  }
  return builder.take();
}

/** The tally of one output less a constant, as its only output. */
export function tallyAbout(tally: Tally, output: number, less: number): Tally {
  requireDraws(tally);
  const { range } = tally.layout.outputs[output];
  return tallyOfFunction(tally, output, (value) => value, { less, range, keepDraws: true });
}

/**
 * The constant, plus the integration estimate of the output less the constant (Hesterberg 1988,
 * §2.9). Unbiased. Its weights are integration's, and what they lack of 1 falls on the constant.
 */
export function integrationAbout({ about: constant = 0 }: { readonly about?: number }): Estimator {
  requireFinite(constant, "about");
  if (constant === 0) return integration;
  return {
    name: integration.name,
    accepts: ["normalized"],
    usesAllWeights: false,
    needsDraws: true,
    about: constant,
    fit(tally, output) {
      const rest = integration.fit(tallyAbout(tally, output, constant), 0);
      const { logScale: restScale = 0 } = rest;
      const logScale = restScale > 600 ? restScale : 0;
      return {
        ...rest,
        value: unscaled(constant, -logScale) + unscaled(rest.value, restScale - logScale),
        stdError: rest.stdError && unscaled(rest.stdError, restScale - logScale),
        logScale,
      };
    },
    weights: integration.weights,
    influence: (tally, output) => integration.influence(tallyAbout(tally, output, constant), 0),
  };
}
