import type { BuiltPartition } from "@is/adaptive";
import { createEstimator, estimateOutput, scratchColumns, weightDiagnostics } from "@is/core";
import type { Estimate, Estimator, Pilot, Planned, Sampler, Summary, Tally } from "@is/core";
import type { TerminalInput } from "../input.js";
import { blackScholes } from "./black-scholes.js";
import { contractOf, type Contract } from "./contract.js";
import { normalAt } from "./greeks.js";
import { fitPartition, partitionSampler, type Axis } from "./partition.js";
import { payoffFunction, termFunction } from "./payoff.js";
import { stratifiedSampler } from "./stratified.js";

export interface TerminalPlan extends Contract {
  readonly method: NonNullable<TerminalInput["method"]>;
  /** The strata in each block, if the draws are stratified. */
  readonly blockSize?: number;
  readonly cells?: Omit<BuiltPartition, "evaluations"> & { readonly axis: Axis };
}

/** A smooth integrand gains nothing from more strata. A formula's jumps are unknown, so it gets more. */
const MOST_STRATA = { struck: 128, formula: 1024 };
const FEWEST_BLOCKS = 32;

function blockSizeFor(draws: number, most: number): number {
  return Math.max(2, Math.min(most, 2 * Math.floor(draws / FEWEST_BLOCKS / 2)));
}

export function* planTerminal(input: TerminalInput, samples: number): Pilot<Planned<TerminalPlan>> {
  const { method = "stratified", partition = {} } = input;
  const plan = { ...contractOf(input), method };
  if (method === "likelihood-ratio") return { plan, evaluations: 0 };
  if (method === "stratified" && plan.payoff.kind !== "formula")
    return {
      plan: { ...plan, blockSize: blockSizeFor(samples, MOST_STRATA.struck) },
      evaluations: 0,
    };
  const { evaluations, ...cells } = yield* fitPartition(plan, partition, samples);
  const blockSize = blockSizeFor(samples - evaluations, MOST_STRATA.formula);
  return { plan: { ...plan, cells, ...(method === "stratified" && { blockSize }) }, evaluations };
}

/** Plain draws from the risk-neutral distribution (Tanadkithirun, section 4.1). */
function likelihoodRatioSampler(contract: Contract): Sampler {
  const pay = payoffFunction(contract.market, contract.payoff);
  const terms = termFunction(contract);
  const scratch = scratchColumns(2);
  return {
    outputs: contract.quantities.map((name) => ({ name })),
    normalization: "normalized",
    maxWeight: 1,
    cost: 15 + 10 * contract.quantities.length,
    sample(rng, { size, logWeights, outputs }) {
      const [z, paid] = scratch(size);
      rng.fillNormal(z);
      logWeights[0].fill(0);
      pay(z, paid);
      terms(z, paid, outputs);
    },
  };
}

export function terminalSampler(plan: TerminalPlan): Sampler {
  const { cells, blockSize, payoff } = plan;
  if (cells) return partitionSampler(plan, cells.partition, cells.axis, blockSize);
  if (blockSize && payoff.kind !== "formula")
    return stratifiedSampler(plan, payoff.kind, payoff.strike, blockSize);
  return likelihoodRatioSampler(plan);
}

/**
 * Stratified blocks can agree to the last digits while they share one rounding error. So the
 * error bar is kept above a share of the mean |term|, which grows with the size of the log weights.
 */
function aboveRounding({ market, payoff }: Contract): Estimator {
  const edge = payoff.kind === "formula" ? 0 : normalAt(market, payoff.strike);
  const integration = createEstimator("integration");
  return {
    ...integration,
    fit(tally, output) {
      const fit = integration.fit(tally, output);
      const [{ absolute, count, weightScale, outputScale }] = tally.outputs[output].strata;
      const logMeanTerm = Math.log(absolute / count) + weightScale + outputScale;
      const logWeight = Math.min(edge ** 2, Math.abs(weightScale));
      const least = (1e-12 + 1e-15 * logWeight) * Math.exp(logMeanTerm - (fit.logScale ?? 0));
      if (fit.stdError === null || fit.stdError >= least) return fit;
      return { value: fit.value, logScale: fit.logScale, stdError: least };
    },
  };
}

export type TerminalDetails = { strata?: number; blocks?: number; cells?: number };

export function summariseTerminal(
  plan: TerminalPlan,
  tally: Tally,
): Summary & { details: TerminalDetails } {
  const { method, quantities, blockSize, cells } = plan;
  const options = { estimator: aboveRounding(plan), doubts: cells?.warnings };
  const references = blackScholes(plan);
  const estimateOf = (j: number): Estimate => ({
    ...estimateOutput(tally, j, options),
    // The opposite option's draws say nothing of what plain sampling would need for this one.
    ...(tally.layout.outputs[j].weight === 1 && { gain: null }),
    ...(references && { reference: { label: "Black–Scholes", value: references[j] } }),
  });
  return {
    method,
    estimates: Object.fromEntries(quantities.map((name, j) => [name, estimateOf(j)])),
    diagnostics: weightDiagnostics(tally),
    details: {
      ...(blockSize && { strata: blockSize, blocks: tally.count / blockSize }),
      ...(cells && { cells: cells.partition.masses.length }),
    },
  };
}
