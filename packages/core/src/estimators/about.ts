import type { Estimator } from "../contracts/estimator.js";
import { tailLength } from "../diagnostics/pareto.js";
import { InputError } from "@is/math";
import { TallyBuilder } from "../tally/builder.js";
import { requireDraws } from "../tally/draws.js";
import { maxWeightOf } from "../tally/layout.js";
import type { Tally } from "../tally/tally.js";
import { unscaled } from "./from-fit.js";
import { integration } from "./linear.js";

/** The tally of one output less a constant, as its only output. */
export function tallyAbout(tally: Tally, output: number, constant: number): Tally {
  requireDraws(tally);
  const { name, range, weight = 0 } = tally.layout.outputs[output];
  const outputs = [{ name, range: range && ([range[0] - constant, range[1] - constant] as const) }];
  const layout = { ...tally.layout, outputs, maxWeight: maxWeightOf(tally.layout, output) };
  const builder = new TallyBuilder({ ...layout, keepDraws: false }, tailLength(tally.count) + 1);
  const draws = tally.draws.map((batch) => ({
    ...batch,
    logWeights: [batch.logWeights[weight]],
    outputs: [batch.outputs[output].map((value) => value - constant)],
  }));
  for (const batch of draws) builder.add(batch);
  return { ...builder.take(), layout, draws };
}

/**
 * The constant, plus the integration estimate of the output less the constant (Hesterberg 1988,
 * §2.9). Unbiased. Its weights are integration's, and what they lack of 1 falls on the constant.
 */
export function integrationAbout(constant: number): Estimator {
  if (!Number.isFinite(constant))
    throw new InputError(`Give a finite number; got ${constant}.`, ["about"]);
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
