import { createRng, type Batch, type Sampler } from "@is/core";
import { scenarioSource, type OnScenario } from "./engine/index.js";
import { settledTail, type CreditPlan } from "./plan.js";
import { rounded } from "./portfolio.js";

/** The first outputs. One for each open threshold follows. */
export const LOSS = 0;
const STREAM = 1;

/**
 * Each batch draws from a stream of its own, and records that stream's seed. Its defaults can
 * then be drawn again when they are wanted, and need never be stored.
 */
export function creditSampler({ portfolio, proposal, thresholds }: CreditPlan): Sampler {
  const { certainLoss, greatestLoss } = portfolio;
  const source = proposal && scenarioSource(portfolio.book, proposal);
  const open = thresholds.filter((x) => settledTail(portfolio, x) === null);
  const limits = open.map(rounded);
  return {
    outputs: [
      { name: "loss", range: [certainLoss, greatestLoss] },
      { name: "\0stream" },
      ...open.map((x) => ({ name: `tail@${x}`, range: [0, 1] as const })),
    ],
    normalization: "normalized",
    strata: source?.strata,
    maxWeight: source ? source.maxWeight : 1,
    cost: source?.cost,
    keepDraws: true,
    sample(rng, { size, stratum, logWeights: [logWeights], outputs }) {
      const [losses, streams, ...tails] = outputs;
      const seed = rng.uniform();
      streams.fill(seed);
      if (source) source.draw(createRng(seed), stratum, logWeights, losses);
      else for (const column of [logWeights, losses]) column.fill(0);
      for (let i = 0; i < size; i++)
        losses[i] = Math.min(greatestLoss, rounded(certainLoss + losses[i]));
      for (const [j, tail] of tails.entries())
        for (let i = 0; i < size; i++) tail[i] = losses[i] > limits[j] ? 1 : 0;
    },
  };
}

/** Makes the function that draws a kept batch again, and reports who defaulted. */
export function replayer(plan: CreditPlan): (batch: Batch, onScenario: OnScenario) => void {
  const source = plan.proposal && scenarioSource(plan.portfolio.book, plan.proposal);
  return ({ size, stratum, outputs }, onScenario) => {
    const [logWeights, losses] = [new Float64Array(size), new Float64Array(size)];
    source?.draw(createRng(outputs[STREAM][0]), stratum, logWeights, losses, onScenario);
  };
}
